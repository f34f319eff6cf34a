# Shaikh, sections 3.2 and 5: retries, reranking and triggered recomputation, on the cube.
#
# A retry prunes the link that refused it, as section 2 says that it should.
runtime: virtual
log: off
adjacency: {hello: off}
topology: torus:5x5x5
link_defaults: {capacity: 1Gbps, delay: 0}
duration: 300s
warmup: 150s
flooding: {delivery: instant, period: off, trigger: 0%, hold_down: 0s}
routing: {algorithm: min-cost-dag, period: 30s, levels: 5, prune_refused: false}
signalling: {attempts: 1}
traffic:
  - load: 85%
    bandwidth: {uniform: [1kbps, 60Mbps]}
    hold: {pareto: {mean: 46.8s, shape: 2.5}}

sweep:
  seeds: 3
  variants:
    all routes, checked: {}
    one route, checked: {routing.parents: 1}
    one route, with retries:
      routing.parents: 1
      routing.feasibility: false
      routing.prune_refused: true
      signalling.attempts: 3
    sticky: {routing.rerank: sticky}
    round-robin: {routing.rerank: round-robin}
    timer only: {routing.recompute_on: []}
  plots:
    - {y: blocking, x: variant, title: Policies on the cube}
