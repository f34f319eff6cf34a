# The scenario of the folder sweep/.
topology: ring:4
link_defaults: {capacity: 20Mbps}
duration: 5s
traffic:
  - {load: 50%, bandwidth: {uniform: [1Mbps, 5Mbps]}, hold: {exponential: 1s}}
sweep:
  seeds: 2
  vary: {traffic.0.load: [40%, 80%]}
  plots: [{y: blocking}]
