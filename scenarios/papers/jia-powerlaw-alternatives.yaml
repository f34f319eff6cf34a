# Jia, figures 5 to 17: the effect of K, and WKS against its rivals, on a power-law network.
runtime: virtual
log: off
adjacency: {hello: off}
topology: powerlaw:250:2.9
link_defaults: {capacity: 155Mbps, delay: 1ms}
duration: 4800s
warmup: 3600s
flooding: {delivery: instant, period: 120s, trigger: off, hold_down: 0s}
routing: {algorithm: k-paths, k: 2, select: wks, period: 120s, recompute_on: []}
traffic:
  - load: 20%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 4
  vary: {flooding.period+routing.period: [120s, 1200s]}
  variants:
    WKS, K = 1: {routing.k: 1}
    WKS, K = 2: {}
    WKS, K = 5: {routing.k: 5}
    dynamic alternative: {routing.algorithm: dynamic-alternative, signalling.attempts: 2}
    widest-shortest: {routing.algorithm: qos-table, signalling.attempts: 2}
  plots:
    - {y: bandwidth_blocking, x: variant, title: Alternative routes on a power-law network}
    - {y: signalling_messages, x: variant, title: Signalling on a power-law network}
