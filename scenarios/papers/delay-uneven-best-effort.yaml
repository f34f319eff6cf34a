# Delay, figure 10: best-effort throughput at 209 MB/s, with half of it from coast to coast.
#
# The coasts are their routers with OC-3 links. The others' links could not carry this much.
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
  - rate: 1.239/s
    uneven:
      share: 50%
      sets:
        - [Seattle, San Francisco, Rialto]
        - [West Orange, "Washington, DC"]
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    burst: {uniform: [16KB, 20KB]}
    max_delay: {uniform: [200ms, 240ms]}
    hold:
      mixture:
        - {weight: 50%, lognormal: {mean: 20s, sigma: 1}}
        - {weight: 50%, lognormal: {mean: 340s, sigma: 1}}
  - rate: 1.254/s
    uneven:
      share: 50%
      sets:
        - [Seattle, San Francisco, Rialto]
        - [West Orange, "Washington, DC"]
    size: {exponential: 100MB}
    start: 1500s

sweep:
  seeds: 5
  vary:
    routing.criterion: [widest-shortest, shortest-delay, shortest-widest, min-bandwidth]
  plots:
    - {y: best_effort_throughput, title: Best-effort throughput under uneven load}
