# Jia, figures 2 and 4: five selection rules against the update period, on a small typical network.
runtime: virtual
log: off
adjacency: {hello: off}
topology: powerlaw:250:2.5
link_defaults: {capacity: 155Mbps, delay: 0}
duration: 2400s
warmup: 1200s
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
  seeds: 3
  vary:
    flooding.period+routing.period: [120s, 300s, 600s]
    routing.select: [wks, bks, skw, bkw, rkw]
  labels: {flooding.period+routing.period: Update period}
  plots:
    - {y: bandwidth_blocking, title: Selection rules on a power-law network}
    - {y: link_state_accuracy, title: Accuracy of link state on a power-law network}
