# Jia, figure 21: whether a little thinning lowers blocking when the update period is long.
#
# DFR at 0.9 skips every tenth advertisement, so a run measures ten periods after ten.
runtime: virtual
log: off
adjacency: {hello: off}
topology: powerlaw:250:2.9
link_defaults: {capacity: 155Mbps, delay: 0}
duration: 12000s
warmup: 6000s
flooding: {delivery: wire, period: 600s, phase: together, trigger: off, hold_down: 0s}
routing:
  algorithm: k-paths
  k: 3
  select: skw
  period: 600s
  phase: together
  min_bandwidth: 3Mbps
  max_hops: 20
traffic:
  - load: 10%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 12
  variants:
    flooding: {}
    DFR: {flooding.scope: dfr, flooding.coefficient: 90%}
  plots:
    - {y: bandwidth_blocking, x: variant, title: Thinning at a long period}
