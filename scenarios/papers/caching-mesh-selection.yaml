# Caching, figures 4 and 5: the cache's selection rule and size, with a hot spot, on a mesh.
runtime: virtual
log: off
adjacency: {hello: off}
topology: sized-mesh.csv
link_defaults: {delay: 1ms}
duration: 3200s
warmup: 900s
flooding: {delivery: instant, period: off, trigger: 10%, hold_down: 0s}
routing: {algorithm: path-cache, size: 4, select: widest, update: refresh, period: 5s}
signalling: {attempts: 1, trunk_reservation: [2%, 5%, 5%, 5%, 10%]}
traffic:
  - load: 70%
    uneven: {share: 50%, sets: [[r0, r1], [r14, r15]]}
    bandwidth: {uniform: [64kbps, 1Mbps]}
    hold: {exponential: 3min}

sweep:
  seeds: 6
  vary: {routing.size: [1, 4, 8]}
  variants:
    widest: {}
    tightest: {routing.select: tightest, routing.size: 4}
    round-robin: {routing.select: round-robin, routing.size: 4}
  plots:
    - {y: bandwidth_acceptance, title: Cache size and selection on a mesh}
