# Jia, figure 12: WKS against its rivals, on the 22 × 23 torus.
runtime: virtual
log: off
adjacency: {hello: off}
topology: torus:22x23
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
  max_hops: 44
  recompute_on: []
traffic:
  - load: 85%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 3
  vary: {flooding.period+routing.period: [60s, 1200s]}
  variants:
    WKS, K = 2: {}
    dynamic alternative: {routing.algorithm: dynamic-alternative, signalling.attempts: 2}
    widest-shortest: {routing.algorithm: qos-table, signalling.attempts: 2}
  labels: {flooding.period+routing.period: Update period}
  plots:
    - {y: bandwidth_blocking, title: WKS and its rivals on a torus}
