# Two routes from A to D: a short, narrow one and a long, wide one.
# Shortest-first algorithms fill the top before they try the bottom; widest-first ones do the reverse.
#
#     A ----- B ----- D       45Mbps
#      \             /
#       C --------- E         155Mbps

routers: [A, B, C, D, E]
links:
  - {between: [A, B], capacity: 45Mbps}
  - {between: [B, D], capacity: 45Mbps}
  - {between: [A, C], capacity: 155Mbps}
  - {between: [C, E], capacity: 155Mbps}
  - {between: [E, D], capacity: 155Mbps}
