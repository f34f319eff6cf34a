# The fish of traffic engineering. Shortest-path routing sends all calls from A and B to G over
# the fish's back, and leaves its belly idle. QoS routing uses both.
#
#     A       D ------
#      \     /        \
#       C --+          G
#      /     \        /
#     B       E ---- F

routers: [A, B, C, D, E, F, G]
links:
  - {between: [A, C], capacity: 155Mbps}
  - {between: [B, C], capacity: 155Mbps}
  - {between: [C, D], capacity: 100Mbps}
  - {between: [D, G], capacity: 100Mbps}
  - {between: [C, E], capacity: 100Mbps}
  - {between: [E, F], capacity: 100Mbps}
  - {between: [F, G], capacity: 100Mbps}
