# Random flaps, cuts, loss, partitions and crashes under load. No reservation is lost.
#
# The faults follow from the seed, and faults.csv lists them. Try --seed 2 --runtime virtual.
topology: grid:3x3
link_defaults: {capacity: 50Mbps}
duration: 10s
adjacency: {hello: 250ms, dead: 1s}
traffic:
  - {load: 50%, bandwidth: {uniform: [1Mbps, 5Mbps]}, hold: {exponential: 2s}}
chaos: {rate: 2/s, stop: 8s}
events:
  - {at: 8s, expect: {converged: true, within: 2s}}
