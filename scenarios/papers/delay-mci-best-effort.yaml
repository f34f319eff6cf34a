# Delay, figure 8: best-effort throughput beside 40% of guaranteed traffic, on MCI.
runtime: virtual
log: off
adjacency: {hello: off}
topology: mci
link_defaults: {reservable: 90%}
duration: 3000s
warmup: 2000s
flooding: {delivery: instant, period: 30s, trigger: off}
routing: {algorithm: ibf}
signalling: {attempts: 1}
processing: {routing: 10ms, setup: 3ms, release: 1ms}
traffic:
  - rate: 0.788/s
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    burst: {uniform: [16KB, 20KB]}
    max_delay: {uniform: [200ms, 240ms]}
    hold:
      mixture:
        - {weight: 50%, lognormal: {mean: 20s, sigma: 1}}
        - {weight: 50%, lognormal: {mean: 340s, sigma: 1}}
  - {rate: 0.798/s, size: {exponential: 100MB}, start: 1500s}

sweep:
  seeds: 3
  vary:
    routing.criterion: [widest-shortest, shortest-delay, shortest-widest, min-bandwidth]
  variants:
    133 MB/s: {traffic.0.rate: 0.788/s, traffic.1.rate: 0.798/s}
    171 MB/s: {traffic.0.rate: 1.013/s, traffic.1.rate: 1.026/s}
  plots:
    - {y: best_effort_throughput, title: Best-effort throughput on MCI}
