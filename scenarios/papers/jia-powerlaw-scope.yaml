# Jia, figure 21: what DFR, PFR and HDT save on a power-law network, against the blocking they add.
runtime: virtual
log: off
adjacency: {hello: off}
topology: powerlaw:250:2.9
link_defaults: {capacity: 155Mbps, delay: 1ms}
duration: 2100s
warmup: 1200s
flooding: {delivery: wire, period: 60s, trigger: off, hold_down: 0s}
routing: {algorithm: k-paths, k: 3, select: skw, period: 60s}
traffic:
  - load: 20%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 4
  vary: {flooding.coefficient: [80%]}
  variants:
    flooding: {without: flooding.coefficient}
    DFR: {flooding.scope: dfr}
    PFR: {flooding.scope: pfr}
    HDT: {flooding.scope: hdt, without: flooding.coefficient}
  plots:
    - {y: bandwidth_blocking, x: variant, title: Thinning on a power-law network}
    - {y: advertisement_messages, x: variant, title: Messages on a power-law network}
