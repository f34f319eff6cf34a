# Jia, figure 7: the spread of load under WKS and SKW, on a large dense network.
#
# It repeats some points of jia-large-selection, with more seeds, and none that that one uses.
seed: 2001
runtime: virtual
log: off
adjacency: {hello: off}
topology: powerlaw:1000:2.9
link_defaults: {capacity: 155Mbps, delay: 0}
duration: 1200s
warmup: 600s
flooding: {delivery: instant, period: 300s, phase: together, trigger: off, hold_down: 0s}
routing:
  algorithm: k-paths
  k: 3
  select: wks
  period: 300s
  phase: together
  min_bandwidth: 3Mbps
  max_hops: 20
traffic:
  - load: 35%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 24
  vary:
    routing.select: [wks, skw]
  plots:
    - {y: utilisation_cv, title: Spread of load under WKS and SKW}
