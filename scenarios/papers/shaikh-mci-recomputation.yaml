# Shaikh, figures 4 and 5: blocking and computations against the recomputation period, on MCI.
runtime: virtual
log: off
adjacency: {hello: off}
topology: mci-pairs.csv
link_defaults: {capacity: 1Gbps, delay: 0}
duration: 1000s
warmup: 200s
flooding: {delivery: instant, period: off, trigger: 0%, hold_down: 0s}
routing: {algorithm: min-cost-dag, period: 5s, levels: 5, prune_refused: false}
signalling: {attempts: 1}
traffic:
  - load: 65%
    bandwidth: {uniform: [1kbps, 40Mbps]}
    hold: {pareto: {mean: 46.8s, shape: 2.5}}

sweep:
  seeds: 12
  vary: {routing.period: [1s, 5s, 30s]}
  variants:
    one route: {routing.parents: 1, routing.feasibility: false}
    one route, checked: {routing.parents: 1}
    all routes, checked: {}
    on demand: {routing.on_demand: true, without: routing.period}
    on demand, exact costs:
      {routing.on_demand: true, routing.levels: unlimited, without: routing.period}
  plots:
    - {y: blocking, title: Blocking with accurate state on MCI}
    - {y: computation_rate, scale: log, title: Route computations on MCI}
