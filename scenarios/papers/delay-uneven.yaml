# Delay, figure 7: blocking for the four criteria, with half the calls from coast to coast.
runtime: virtual
log: off
adjacency: {hello: off}
topology: mci
duration: 5000s
warmup: 2000s
flooding: {delivery: instant, period: 30s, trigger: off}
routing: {algorithm: ibf}
signalling: {attempts: 1}
processing: {routing: 10ms, setup: 3ms, release: 1ms}
traffic:
  - rate: 2/s
    uneven:
      share: 50%
      sets:
        - [Seattle, San Francisco, Sacramento, Los Angeles, Rialto]
        - [Charlton, New York, West Orange, "Washington, DC", Greensboro]
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    burst: {uniform: [16KB, 20KB]}
    max_delay: {uniform: [200ms, 240ms]}
    hold:
      mixture:
        - {weight: 50%, lognormal: {mean: 20s, sigma: 1}}
        - {weight: 50%, lognormal: {mean: 340s, sigma: 1}}

sweep:
  seeds: 6
  vary:
    traffic.0.rate: [1.5/s, 2/s, 3/s]
    routing.criterion: [widest-shortest, shortest-delay, shortest-widest, min-bandwidth]
  plots:
    - {y: blocking, title: Four criteria under uneven load}
