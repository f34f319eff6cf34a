# Jia, figure 6: the effect of K on a dense network of 500 routers.
runtime: virtual
log: off
adjacency: {hello: off}
topology: powerlaw:500:2.9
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
  seeds: 8
  vary: {routing.k: [1, 2, 5]}
  plots:
    - {y: bandwidth_blocking, title: Alternative routes on a dense network}
