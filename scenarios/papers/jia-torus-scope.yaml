# Jia, figures 18 to 20: what DFR and PFR save, against the blocking that they add.
#
# PFR's coefficient is the one at which it saves about as many messages as DFR.
runtime: virtual
log: off
adjacency: {hello: off}
topology: torus:16x16
link_defaults: {capacity: 155Mbps, delay: 0}
duration: 3000s
warmup: 2400s
flooding: {delivery: wire, period: 60s, phase: together, trigger: off, hold_down: 0s}
routing:
  algorithm: k-paths
  k: 3
  select: skw
  period: 60s
  phase: together
  min_bandwidth: 3Mbps
  max_hops: 32
traffic:
  - load: 15%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 4
  variants:
    flooding: {}
    DFR: {flooding.scope: dfr, flooding.coefficient: 80%}
    PFR: {flooding.scope: pfr, flooding.coefficient: 47%}
  plots:
    - {y: bandwidth_blocking, x: advertisement_messages, title: Thinned flooding on a torus}
