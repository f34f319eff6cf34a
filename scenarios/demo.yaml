# The MCI backbone carries calls, cranks back, loses a link and recovers.
#
# Advertisements are held down for two seconds, so sources often route on stale link state, are
# refused, and try again. Look for that with: routerd logs RUN --event crankback
topology: mci
duration: 10s
flooding: {hold_down: 2s}
traffic:
  - load: 35%
    bandwidth: {uniform: [1Mbps, 10Mbps]}
    hold: {exponential: 3s}
events:
  - {at: 0s, call: {id: coast, from: Seattle, to: New York, bandwidth: 64kbps}}
  - {at: 0s, expect: {call: coast, state: up, route: [Seattle, Denver, West Orange, New York], within: 1s}}
  - {at: 4s, link_down: [Denver, West Orange]}
  - {at: 4s, expect: {converged: true, within: 1s}}
  - {at: 4s, expect: {link: [Denver, West Orange], reserved: 0}}
  - {at: 5s, expect: {call: coast, state: up, within: 1s}}
  - {at: 7s, link_up: [Denver, West Orange]}
  - {at: 7s, expect: {converged: true, within: 2s}}
