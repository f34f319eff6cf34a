# A strong tunnel loses its link, and takes the place of a weak one, which waits for its turn.
#
# Try: routerd trace RUN bulk
topology: fish
flooding: {hold_down: 100ms}
routing: {algorithm: cspf}
tunnels:
  - {id: voice, from: A, to: G, bandwidth: 70Mbps, priority: 0}
  - {id: bulk, from: B, to: G, bandwidth: 60Mbps, route: [B, C, E, F, G]}
events:
  - {at: 0s, expect: {call: voice, state: up, route: [A, C, D, G], within: 1s}}
  - {at: 0s, expect: {call: bulk, state: up, within: 1s}}

  # The fish's belly has room for only one of them.
  - {at: 1s, link_down: [D, G]}
  - {at: 1s, expect: {call: voice, state: up, route: [A, C, E, F, G], within: 1s}}
  - {at: 1s, expect: {call: bulk, state: down, within: 1s}}

  # A smaller tunnel fits beside the strong one.
  - {at: 2s, resize: {call: bulk, bandwidth: 30Mbps}}
  - {at: 2s, expect: {call: bulk, state: up, bandwidth: 30Mbps, within: 1s}}
