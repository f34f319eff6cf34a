# Jia, figure 19: the messages that DFR, PFR and HDT save on the paper's 16 × 16 torus.
#
# All links of a torus are alike, so one stands for all: only it carries calls, and it advertises
# each change. Thinning needs hundreds of advertisements to settle, too many for every link.
runtime: virtual
log: off
adjacency: {hello: off}
topology: torus:16x16
duration: 300s
warmup: 150s
flooding: {delivery: wire, period: off, trigger: 0%, hold_down: 0s}
routing: {algorithm: widest-shortest}
traffic:
  - {rate: 1/s, from: [r0], to: [r1], bandwidth: 1Mbps, hold: 5s}

sweep:
  seeds: 4
  variants:
    flooding: {}
    DFR: {flooding.scope: dfr, flooding.coefficient: 80%}
    PFR: {flooding.scope: pfr, flooding.coefficient: 80%}
    HDT: {flooding.scope: hdt, flooding.hop_threshold: 3}
  plots:
    - {y: advertisement_messages, title: Messages on a 16 × 16 torus}
