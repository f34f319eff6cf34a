# A link fails under two calls. One is rerouted; the other no longer fits, and is dropped.
topology: diamond
events:
  - {at: 0s, call: {id: bulk, from: A, to: D, bandwidth: 100Mbps}}
  - {at: 0s, call: {id: top, from: A, to: D, bandwidth: 20Mbps}}
  - {at: 0.5s, expect: {call: top, state: up, route: [A, B, D]}}

  # Both ends notice at once, and news of the topology is never held down.
  - {at: 0.5s, link_down: [B, D]}
  - {at: 0.5s, expect: {call: top, state: up, route: [A, C, E, D], within: 1s}}
  - {at: 1.5s, link_up: [B, D]}
  - {at: 1.5s, expect: {converged: true, within: 1s}}

  # The top route carries only 45Mbps.
  - {at: 2.5s, link_down: [C, E]}
  - {at: 2.5s, expect: {call: top, state: up, route: [A, B, D], within: 1s}}
  - {at: 2.5s, expect: {call: bulk, state: dropped, within: 1s}}
