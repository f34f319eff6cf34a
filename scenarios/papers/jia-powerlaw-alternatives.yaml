# Jia, figures 9 to 11 and 15: the effect of K, and WKS against its rivals, on a dense network.
runtime: virtual
log: off
adjacency: {hello: off}
topology: powerlaw:250:2.9
link_defaults: {capacity: 155Mbps, delay: 0}
duration: 2400s
warmup: 1200s
flooding: {delivery: instant, period: 60s, phase: together, trigger: off, hold_down: 0s}
routing:
  algorithm: k-paths
  k: 2
  select: wks
  period: 60s
  phase: together
  min_bandwidth: 3Mbps
  max_hops: 20
  recompute_on: []
traffic:
  - load: 40%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 3
  vary: {flooding.period+routing.period: [60s, 1200s]}
  variants:
    WKS, K = 2: {}
    dynamic alternative: {routing.algorithm: dynamic-alternative, signalling.attempts: 2}
    widest-shortest: {routing.algorithm: qos-table, signalling.attempts: 2}
    WKS, K = 1: {routing.k: 1}
    one route every 120 s: {routing.k: 1, flooding.period: 120s, routing.period: 120s}
  labels: {flooding.period+routing.period: Update period}
  plots:
    - {y: bandwidth_blocking, title: WKS and its rivals on a power-law network}
