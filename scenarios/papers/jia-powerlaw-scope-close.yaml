# Jia, figure 21: the blocking that DFR adds on a power-law network.
#
# It repeats some points of jia-powerlaw-scope, with more seeds, and none that that one uses.
seed: 2001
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
  seeds: 16
  variants:
    flooding: {}
    DFR: {flooding.scope: dfr, flooding.coefficient: 80%}
  plots:
    - {y: bandwidth_blocking, x: variant, title: DFR on a power-law network}
