# Jia, figures 9 to 11: several routes on stale state against one on fresh state, on a torus.
runtime: virtual
log: off
adjacency: {hello: off}
topology: torus:16x16
link_defaults: {capacity: 155Mbps, delay: 0}
duration: 4800s
warmup: 2400s
flooding: {delivery: instant, period: 120s, phase: together, trigger: off, hold_down: 0s}
routing:
  algorithm: k-paths
  k: 2
  select: wks
  period: 120s
  phase: together
  min_bandwidth: 3Mbps
  max_hops: 32
traffic:
  - load: 85%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 4
  vary:
    routing.k: [1, 2, 5]
    flooding.period+routing.period: [120s, 1200s]
  labels: {flooding.period+routing.period: Update period}
  plots:
    - {y: bandwidth_blocking, title: Alternative routes on a torus}
    - {y: signalling_messages, title: Signalling on a torus}
