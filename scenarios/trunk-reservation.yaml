# Trunk reservation keeps the last of a link for calls that have no shorter way.
topology: full:3
link_defaults: {capacity: 100Mbps}

# A route one hop over the minimum must leave more than a fifth of each link free.
signalling: {trunk_reservation: [20%]}

events:
  - {at: 0s, call: {id: direct, from: r0, to: r1, bandwidth: 100Mbps}}
  - {at: 0.5s, call: {id: detour, from: r0, to: r1, bandwidth: 70Mbps}}
  - {at: 0.5s, expect: {call: detour, state: up, route: [r0, r2, r1], within: 0.5s}}

  # 30Mbps is left on the detour. Another detour may not have half of it, but a direct call may.
  - {at: 1s, call: {id: second-detour, from: r0, to: r1, bandwidth: 15Mbps}}
  - {at: 1s, expect: {call: second-detour, state: blocked, reason: setup, within: 0.5s}}
  - {at: 1.5s, call: {id: local, from: r0, to: r2, bandwidth: 30Mbps}}
  - {at: 1.5s, expect: {call: local, state: up, route: [r0, r2], within: 0.5s}}
