# Flooding in the manner of Cisco IOS: thresholds that crowd together as a link fills.
#
# A link is advertised when its utilisation crosses a threshold, and when it refuses a call.
# Every 3 minutes IOS floods only the links that have changed. Here all are flooded, so this counts
# more advertisements than IOS would send. docs/reference/flooding.md names the sources.
# flooding-pnni and flooding-junos offer the same calls.
runtime: virtual
topology: mci
duration: 20min
warmup: 5min
log: off
adjacency: {hello: off}
flooding:
  period: 3min
  trigger: off
  thresholds: [15%, 30%, 45%, 60%, 75%, 80%, 85%, 90%, 95%, 96%, 97%, 98%, 99%, 100%]
  on_refusal: true
traffic:
  - load: 35%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {exponential: 3min}
