# Caching, figure 3: precomputation at a short period against on-demand routing, on an ISP.
#
# It repeats some points of caching-isp-cost, with more seeds, and none that that one uses.
seed: 2001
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
  seeds: 50
  variants:
    precomputed: {routing: {algorithm: qos-table, period: 5s, recompute_on: [], fallback: longest}}
    on demand: {routing: {algorithm: widest-shortest}}
  plots:
    - {y: bandwidth_acceptance, x: variant, title: Precomputed and on-demand routes on an ISP}
