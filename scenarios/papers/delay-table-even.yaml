# Delay, table 1: blocking at five even loads, from 133 to 209 MB/s.
#
# The rates are 40% of the paper's total loads. Best-effort flows reserve nothing, and are left out.
runtime: virtual
log: off
adjacency: {hello: off}
topology: mci
link_defaults: {reservable: 90%}
duration: 6000s
warmup: 2000s
flooding: {delivery: instant, period: 30s, trigger: off}
routing: {algorithm: ibf}
signalling: {attempts: 1}
processing: {routing: 10ms, setup: 3ms, release: 1ms}
traffic:
  - rate: 1.239/s
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    burst: {uniform: [16KB, 20KB]}
    max_delay: {uniform: [200ms, 240ms]}
    hold:
      mixture:
        - {weight: 50%, lognormal: {mean: 20s, sigma: 1}}
        - {weight: 50%, lognormal: {mean: 340s, sigma: 1}}

sweep:
  seeds: 3
  vary:
    traffic.0.rate: [0.788/s, 0.901/s, 1.013/s, 1.126/s, 1.239/s]
    routing.criterion: [widest-shortest, shortest-delay, shortest-widest, min-bandwidth]
  variants:
    tight bounds:
      traffic.0.burst: {uniform: [4KB, 8KB]}
      traffic.0.max_delay: {uniform: [80ms, 120ms]}
    loose bounds: {}
  plots:
    - {y: blocking, lines: routing.criterion, title: The loads of table 1}
