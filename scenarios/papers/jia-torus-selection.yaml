# Jia, figure 8: the five selection rules on a torus.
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
  seeds: 3
  vary:
    routing.select: [wks, bks, skw, bkw, rkw]
  plots:
    - {y: bandwidth_blocking, title: Selection rules on a torus}
    - {y: utilisation_cv, title: Spread of load on a torus}
