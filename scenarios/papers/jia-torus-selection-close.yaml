# Jia, figure 8: WKS against BKS, on a torus.
#
# It repeats some points of jia-torus-selection, with more seeds, and none that that one uses.
seed: 2001
runtime: virtual
log: off
adjacency: {hello: off}
topology: torus:16x16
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
  max_hops: 32
traffic:
  - load: 85%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 32
  vary:
    routing.select: [wks, bks]
  plots:
    - {y: bandwidth_blocking, title: WKS and BKS on a torus}
