# Shaikh, figure 4: checked, precomputed routes against on-demand ones, on the cube.
#
# It repeats some points of shaikh-cube-recomputation, with more seeds, and none that that one uses.
seed: 2001
runtime: virtual
log: off
adjacency: {hello: off}
topology: torus:5x5x5
link_defaults: {capacity: 1Gbps, delay: 0}
duration: 300s
warmup: 150s
flooding: {delivery: instant, period: off, trigger: 0%, hold_down: 0s}
routing: {algorithm: min-cost-dag, period: 5s, levels: 5, prune_refused: false}
signalling: {attempts: 1}
traffic:
  - load: 85%
    bandwidth: {uniform: [1kbps, 60Mbps]}
    hold: {pareto: {mean: 46.8s, shape: 2.5}}

sweep:
  seeds: 16
  variants:
    all routes, checked: {}
    on demand: {routing.on_demand: true}
  plots:
    - {y: blocking, x: variant, title: Precomputed and on-demand routes on the cube}
