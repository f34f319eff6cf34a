# Jia, figure 21: what DFR, PFR and HDT save on a power-law network, against the blocking they add.
#
# PFR's coefficient is the one at which it saves about as many messages as DFR.
runtime: virtual
log: off
adjacency: {hello: off}
topology: powerlaw:250:2.9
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
  max_hops: 20
traffic:
  - load: 10%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 3
  variants:
    flooding: {}
    DFR: {flooding.scope: dfr, flooding.coefficient: 80%}
    PFR: {flooding.scope: pfr, flooding.coefficient: 55%}
    HDT: {flooding.scope: hdt}
  plots:
    - {y: bandwidth_blocking, x: advertisement_messages, title: Thinning on a power-law network}
