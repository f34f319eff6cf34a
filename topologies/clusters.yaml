# A local network of switched clusters, for studies of delay guarantees.
#
# Ma and Steenkiste ran their experiments on such a network, beside the MCI backbone. This one is
# our own design, not theirs. It is symmetric, so most pairs have several shortest routes.
#
# Each of the clusters A to D has two edge switches, which are linked to each other and to the
# cluster's two gateways. The gateways form two planes, and each plane is a full mesh.
# Every link is 200 metres of fibre.

routers:
  A1: {x: -4, y: 2.5}
  A2: {x: -2.5, y: 4}
  A-gw1: {x: -2.2, y: 1}
  A-gw2: {x: -1, y: 2.2}
  B1: {x: 4, y: 2.5}
  B2: {x: 2.5, y: 4}
  B-gw1: {x: 2.2, y: 1}
  B-gw2: {x: 1, y: 2.2}
  C1: {x: 4, y: -2.5}
  C2: {x: 2.5, y: -4}
  C-gw1: {x: 2.2, y: -1}
  C-gw2: {x: 1, y: -2.2}
  D1: {x: -4, y: -2.5}
  D2: {x: -2.5, y: -4}
  D-gw1: {x: -2.2, y: -1}
  D-gw2: {x: -1, y: -2.2}

links:
  # Cluster A
  - {between: [A1, A2], capacity: 155Mbps, delay: 1us}
  - {between: [A1, A-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [A1, A-gw2], capacity: 155Mbps, delay: 1us}
  - {between: [A2, A-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [A2, A-gw2], capacity: 155Mbps, delay: 1us}
  # Cluster B
  - {between: [B1, B2], capacity: 155Mbps, delay: 1us}
  - {between: [B1, B-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [B1, B-gw2], capacity: 155Mbps, delay: 1us}
  - {between: [B2, B-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [B2, B-gw2], capacity: 155Mbps, delay: 1us}
  # Cluster C
  - {between: [C1, C2], capacity: 155Mbps, delay: 1us}
  - {between: [C1, C-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [C1, C-gw2], capacity: 155Mbps, delay: 1us}
  - {between: [C2, C-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [C2, C-gw2], capacity: 155Mbps, delay: 1us}
  # Cluster D
  - {between: [D1, D2], capacity: 155Mbps, delay: 1us}
  - {between: [D1, D-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [D1, D-gw2], capacity: 155Mbps, delay: 1us}
  - {between: [D2, D-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [D2, D-gw2], capacity: 155Mbps, delay: 1us}
  # Plane 1
  - {between: [A-gw1, B-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [A-gw1, C-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [A-gw1, D-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [B-gw1, C-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [B-gw1, D-gw1], capacity: 155Mbps, delay: 1us}
  - {between: [C-gw1, D-gw1], capacity: 155Mbps, delay: 1us}
  # Plane 2
  - {between: [A-gw2, B-gw2], capacity: 155Mbps, delay: 1us}
  - {between: [A-gw2, C-gw2], capacity: 155Mbps, delay: 1us}
  - {between: [A-gw2, D-gw2], capacity: 155Mbps, delay: 1us}
  - {between: [B-gw2, C-gw2], capacity: 155Mbps, delay: 1us}
  - {between: [B-gw2, D-gw2], capacity: 155Mbps, delay: 1us}
  - {between: [C-gw2, D-gw2], capacity: 155Mbps, delay: 1us}
