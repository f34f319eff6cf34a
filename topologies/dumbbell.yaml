# Every call from west to east competes for one link.
# A source does not see that link directly, so it may trust an old advertisement and be cranked back.
#
#     W1               E1
#       \             /
#        West --- East
#       /             \
#     W2               E2

routers: [W1, W2, West, East, E1, E2]
links:
  - {between: [W1, West], capacity: 1Gbps}
  - {between: [W2, West], capacity: 1Gbps}
  - {between: [West, East], capacity: 100Mbps, delay: 10ms}
  - {between: [East, E1], capacity: 1Gbps}
  - {between: [East, E2], capacity: 1Gbps}
