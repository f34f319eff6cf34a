# Jia, section 5.1: WKS against its rivals on stale state, on MCI.
#
# It repeats some points of jia-mci-rivals, with more seeds, and none that that one uses.
seed: 2001
runtime: virtual
log: off
adjacency: {hello: off}
topology: mci-pairs.csv
link_defaults: {capacity: 155Mbps, delay: 0}
duration: 7200s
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
  - load: 65%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 140
  variants:
    WKS, stale: {}
    dynamic alternative, stale: {routing.algorithm: dynamic-alternative, signalling.attempts: 2}
    widest-shortest, stale: {routing.algorithm: qos-table, signalling.attempts: 2}
  plots:
    - {y: bandwidth_blocking, x: variant, title: WKS and its rivals on stale state}
