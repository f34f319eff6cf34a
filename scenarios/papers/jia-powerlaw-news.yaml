# Jia, figures 22 and 23: good news against bad news, on a power-law network.
#
# Routes are computed once an update period (section 3). News in between only closes and reopens
# the K routes that a router holds (section 5.3).
runtime: virtual
log: off
adjacency: {hello: off}
topology: powerlaw:250:2.9
link_defaults: {capacity: 155Mbps, delay: 0}
duration: 4000s
warmup: 2000s
flooding: {delivery: instant, period: 250s, phase: together, trigger: 30%, hold_down: 0s}
routing:
  algorithm: k-paths
  k: 3
  select: skw
  period: 250s
  phase: together
  min_bandwidth: 3Mbps
  max_hops: 20
  feasibility: true
traffic:
  - load: 10%
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    hold: {lognormal: {mean: 180s, sigma: 1}}

sweep:
  seeds: 8
  vary: {flooding.period+routing.period: [250s, 1000s]}
  variants:
    periodic only: {flooding.trigger: off}
    good news: {flooding.news: good}
    bad news: {flooding.news: bad}
    both: {}
  labels: {flooding.period+routing.period: Update period}
  plots:
    - {y: bandwidth_blocking, title: Good and bad news}
    - {y: advertisement_messages, title: The cost of good and bad news}
