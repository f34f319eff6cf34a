# Shaikh, figure 6b and section 3.3: triggered updates and hold-down, on the cube.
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
  seeds: 14
  vary: {flooding.trigger: [0%, 10%, 50%]}
  variants:
    one route: {routing.parents: 1, routing.feasibility: false}
    all routes, checked: {}
    with hold-down: {flooding.hold_down: 1s}
  plots:
    - {y: blocking, title: Blocking under triggered updates on the cube}
    - {y: advertisement_rate, title: Triggered advertisements on the cube}
    - {y: setup_share, title: Set-up failures under triggered updates on the cube}
