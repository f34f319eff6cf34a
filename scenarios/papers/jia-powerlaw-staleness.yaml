# Jia, figure 2: WKS at long update periods, on a small typical network.
runtime: virtual
log: off
adjacency: {hello: off}
topology: powerlaw:250:2.5
link_defaults: {capacity: 155Mbps, delay: 0}
duration: 4800s
warmup: 2400s
flooding: {delivery: instant, period: 120s, phase: together, trigger: off, hold_down: 0s}
routing:
  algorithm: k-paths
  k: 3
  select: wks
  period: 120s
  phase: together
  min_bandwidth: 3Mbps
  max_hops: 20
traffic:
  - load: 30%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 8
  vary: {flooding.period+routing.period: [120s, 600s, 1200s]}
  labels: {flooding.period+routing.period: Update period}
  plots:
    - {y: bandwidth_blocking, title: WKS against the update period}
