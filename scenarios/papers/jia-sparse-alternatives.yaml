# Jia, figure 5: the effect of K on a sparse network of 500 routers.
seed: 2001
runtime: virtual
log: off
adjacency: {hello: off}
topology: powerlaw:500:2.0
link_defaults: {capacity: 155Mbps, delay: 0}
duration: 3000s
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
  - load: 3%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 130
  vary: {routing.k: [1, 5]}
  plots:
    - {y: bandwidth_blocking, title: Alternative routes on a sparse network}
