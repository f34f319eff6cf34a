# Flooding in the manner of Junos: a trigger that is a fixed share of capacity.
#
# A link is advertised when its free bandwidth moves by a tenth of its capacity, and when it refuses
# a call. flooding-pnni and flooding-cisco offer the same calls.
runtime: virtual
topology: mci
duration: 20min
warmup: 5min
log: off
adjacency: {hello: off}
flooding: {period: 30min, trigger: 10%, trigger_base: capacity, on_refusal: true}
traffic:
  - load: 35%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {exponential: 3min}
