# Shaikh, section 3.3: what hold-down adds to blocking, on the cube.
#
# It repeats some points of shaikh-cube-triggered, with more seeds, and none that that one uses.
seed: 2001
runtime: virtual
log: off
adjacency: {hello: off}
topology: torus:5x5x5
link_defaults: {capacity: 1Gbps, delay: 0}
duration: 300s
warmup: 150s
flooding: {delivery: instant, period: off, trigger: 10%, hold_down: 0s}
routing: {algorithm: min-cost-dag, period: 5s, levels: 5, prune_refused: false}
signalling: {attempts: 1}
traffic:
  - load: 85%
    bandwidth: {uniform: [1kbps, 60Mbps]}
    hold: {pareto: {mean: 46.8s, shape: 2.5}}

sweep:
  seeds: 64
  vary: {flooding.trigger: [0%, 10%, 50%]}
  variants:
    all routes, checked: {}
    with hold-down: {flooding.hold_down: 1s}
  plots:
    - {y: blocking, title: Blocking with and without hold-down}
