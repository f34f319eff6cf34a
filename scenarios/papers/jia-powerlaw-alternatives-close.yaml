# Jia, figure 15: WKS against widest-shortest on stale state, on a dense network.
#
# It repeats some points of jia-powerlaw-alternatives, with more seeds, and none that that one uses.
seed: 2001
runtime: virtual
log: off
adjacency: {hello: off}
topology: powerlaw:250:2.9
link_defaults: {capacity: 155Mbps, delay: 0}
duration: 4800s
warmup: 2400s
flooding: {delivery: instant, period: 1200s, phase: together, trigger: off, hold_down: 0s}
routing:
  algorithm: k-paths
  k: 2
  select: wks
  period: 1200s
  phase: together
  min_bandwidth: 3Mbps
  max_hops: 20
  recompute_on: []
traffic:
  - load: 40%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 32
  variants:
    WKS, stale: {}
    widest-shortest, stale: {routing.algorithm: qos-table, signalling.attempts: 2}
  plots:
    - {y: bandwidth_blocking, x: variant, title: WKS and widest-shortest on a power-law network}
