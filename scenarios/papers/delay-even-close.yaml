# Delay, figure 5: the three best criteria under even load. Min-bandwidth is far behind them.
#
# It repeats some points of delay-even, with more seeds, and none that that one uses.
seed: 2001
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
  - rate: 3/s
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    burst: {uniform: [4KB, 8KB]}
    max_delay: {uniform: [80ms, 120ms]}
    hold:
      mixture:
        - {weight: 50%, lognormal: {mean: 20s, sigma: 1}}
        - {weight: 50%, lognormal: {mean: 340s, sigma: 1}}

sweep:
  seeds: 20
  vary:
    traffic.0.rate: [2.25/s, 3/s, 4/s]
    routing.criterion: [widest-shortest, shortest-delay, shortest-widest]
  plots:
    - {y: blocking, title: Three criteria under even load}
