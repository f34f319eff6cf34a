# Jia, figures 2 to 8: the five selection rules against the update period, on a torus.
runtime: virtual
log: off
adjacency: {hello: off}
topology: torus:6x6
link_defaults: {capacity: 155Mbps, delay: 1ms}
duration: 4800s
warmup: 3600s
flooding: {delivery: instant, period: 120s, trigger: off, hold_down: 0s}
routing: {algorithm: k-paths, k: 3, select: wks, period: 120s}
traffic:
  - load: 70%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 4
  vary:
    flooding.period+routing.period: [30s, 120s, 1200s]
    routing.select: [wks, bks, skw, bkw, rkw]
  plots:
    - {y: bandwidth_blocking, title: Selection rules on a torus}
    - {y: utilisation_cv, title: Spread of load on a torus}
