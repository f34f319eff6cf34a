# Caching, figure 3: acceptance against processing cost, with a hot spot, on an ISP.
runtime: virtual
log: off
adjacency: {hello: off}
topology: sized-isp.csv
link_defaults: {delay: 1ms}
duration: 2200s
warmup: 900s
flooding: {delivery: instant, period: off, trigger: 10%, hold_down: 0s}
routing: {algorithm: path-cache, size: 4, select: widest, update: refresh, period: 5s}
signalling: {attempts: 1, trunk_reservation: [2%, 5%, 5%, 5%, 10%]}
traffic:
  - load: 60%
    uneven: {share: 50%, sets: [[San Francisco, Rialto], [West Orange, "Washington, DC"]]}
    bandwidth: {uniform: [64kbps, 1Mbps]}
    hold: {exponential: 3min}

sweep:
  seeds: 9
  vary: {routing.period: [5s, 60s, 280s]}
  variants:
    precomputed: {routing: {algorithm: qos-table, recompute_on: [], fallback: longest}}
    cache, refresh: {}
    cache, flush: {routing.update: flush}
    cache, expire: {routing.update: expire}
    on demand: {routing: {algorithm: widest-shortest}, without: routing.period}
    static:
      routing: {algorithm: static, period: off, recompute_on: []}
      without: routing.period
  plots:
    - {y: bandwidth_acceptance, x: routing_operations_per_call, title: Acceptance and cost on an ISP}
    - {y: bandwidth_acceptance, title: Acceptance against the period on an ISP}
    - {y: computation_rate, scale: log, title: Route computations on an ISP}
