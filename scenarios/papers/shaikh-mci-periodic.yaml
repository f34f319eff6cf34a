# Shaikh, figure 6a: blocking under periodic updates, on MCI.
runtime: virtual
log: off
adjacency: {hello: off}
topology: mci-pairs.csv
link_defaults: {capacity: 1Gbps, delay: 0}
duration: 1000s
warmup: 200s
flooding: {delivery: instant, period: 5s, trigger: off, hold_down: 0s}
routing: {algorithm: min-cost-dag, period: 5s, levels: 5, prune_refused: false}
signalling: {attempts: 1}
traffic:
  - load: 65%
    bandwidth: {uniform: [1kbps, 40Mbps]}
    hold: {pareto: {mean: 46.8s, shape: 2.5}}

sweep:
  seeds: 8
  vary: {flooding.period: [1s, 5s, 20s]}
  variants:
    one route: {routing.parents: 1, routing.feasibility: false}
    all routes, checked: {}
    static:
      routing: {algorithm: min-cost-dag, levels: 1, parents: 1, feasibility: false}
      routing.period: off
      routing.recompute_on: []
      without: flooding.period
  plots:
    - {y: blocking, title: Blocking under periodic updates on MCI}
    - {y: setup_share, title: Set-up failures under periodic updates on MCI}
