# Calls with delay bounds reserve more than their rate, and best-effort flows share what is left.
#
# calls.csv gives each call's reserved rate and the bound that it got.
topology: diamond
link_defaults: {reservable: 90%}
router_defaults: {buffer: 500KB}
duration: 5s
routing: {algorithm: ibf, criterion: min-bandwidth}
traffic:
  - rate: 10/s
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    burst: {uniform: [4KB, 8KB]}
    max_delay: {uniform: [20ms, 100ms]}
    hold: {exponential: 1s}
    start: 1s
  - {load: 20%, size: {lognormal: {mean: 1MB, sigma: 1}}}
events:
  # To clear a burst of 10KB within 20ms over two hops takes nearly six times the token rate.
  - {at: 0s, call: {id: video, from: A, to: D, bandwidth: 1Mbps, burst: 10KB, max_delay: 20ms}}
  - {at: 0s, expect: {call: video, state: up, route: [A, B, D], within: 0.5s}}

  # No rate can beat the time that the links themselves take.
  - {at: 0.5s, call: {id: hasty, from: A, to: D, bandwidth: 1Mbps, burst: 10KB, max_delay: 2ms}}
  - {at: 0.5s, expect: {call: hasty, state: blocked, reason: routing, within: 0.5s}}
