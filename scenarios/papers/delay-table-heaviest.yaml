# Delay, table 1b: its heaviest load, 209 MB/s, where the claims are close and need many seeds.
seed: 2001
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
  seeds: 140
  vary:
    traffic.0.rate: [1.239/s]
    routing.criterion: [widest-shortest, shortest-delay, shortest-widest, min-bandwidth]
  variants:
    loose bounds: {}
  plots:
    - {y: blocking, x: routing.criterion, title: The heaviest load of table 1b}
