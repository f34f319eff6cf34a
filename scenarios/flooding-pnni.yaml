# Flooding in the manner of ATM's PNNI: a proportional trigger, with a floor.
#
# A link is advertised when its free bandwidth moves by half of what was last advertised, unless
# the change is under 3% of its capacity. docs/reference/flooding.md names the source, and what it leaves
# open. flooding-junos and flooding-cisco offer the same calls.
runtime: virtual
topology: mci
duration: 20min
warmup: 5min
log: off
adjacency: {hello: off}
flooding: {period: 30min, trigger: 50%, trigger_floor: 3%, hold_down: 1s}
traffic:
  - load: 35%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {exponential: 3min}
