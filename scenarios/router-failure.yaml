# A router dies without a word. Only the dead interval reveals it; later it rejoins.
#
# Watch its neighbours give up on it: routerd logs RUN --event neighbor_down
topology: ring:5
adjacency: {hello: 200ms, dead: 800ms}
events:
  - {at: 0s, call: {id: stream, from: r0, to: r2, bandwidth: 10Mbps}}
  - {at: 0s, expect: {call: stream, state: up, route: [r0, r1, r2], within: 1s}}

  - {at: 1s, kill: r1}
  - {at: 1s, expect: {call: stream, state: up, route: [r0, r4, r3, r2], within: 2s}}

  # It comes back knowing nothing, and gets the database from its neighbours.
  - {at: 3s, restart: r1}
  - {at: 3s, expect: {converged: true, within: 3s}}
