# Delay, table 2: blocking at five uneven loads, from 209 to 285 MB/s.
#
# The rates are 40% of the paper's total loads. Best-effort flows reserve nothing, and are left out.
# The second variant keeps only those routers on each coast that have OC-3 links.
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
  - rate: 1.689/s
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
  seeds: 3
  vary:
    traffic.0.rate: [1.239/s, 1.351/s, 1.464/s, 1.576/s, 1.689/s]
    routing.criterion: [widest-shortest, shortest-delay, shortest-widest, min-bandwidth]
  variants:
    whole coasts: {}
    hubs only:
      traffic.0.rate: 1.689/s
      traffic.0.uneven.sets: [[Seattle, San Francisco, Rialto], [West Orange, "Washington, DC"]]
  plots:
    - {y: blocking, lines: routing.criterion, title: The loads of table 2}
