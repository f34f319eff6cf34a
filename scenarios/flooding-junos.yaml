# Flooding in the manner of Junos: a trigger that is a fixed share of capacity.
#
# A link is advertised when its free bandwidth moves by a tenth of its capacity or more, when it
# refuses a call, and every 50 minutes. `trigger` alone would need more than a tenth, so here any
# change fires, and the floor ignores those under a tenth. docs/reference/flooding.md names the sources, and
# what they leave open. flooding-pnni and flooding-cisco offer the same calls.
runtime: virtual
topology: mci
duration: 20min
warmup: 5min
log: off
adjacency: {hello: off}
flooding: {period: 50min, trigger: 0%, trigger_floor: 10%, on_refusal: true}
traffic:
  - load: 35%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {exponential: 3min}
