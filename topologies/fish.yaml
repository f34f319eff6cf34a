# The fish of traffic engineering: two sources, and two ways to one destination.
# Shortest-path routing sends every call to G over its back. QoS routing uses its belly too.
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
