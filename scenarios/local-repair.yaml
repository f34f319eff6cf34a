# With `crankback: local`, the router that refuses a call finds the detour itself (RFC 4920).
#
# Compare the two ladders: routerd trace RUN video, with and without --set signalling.crankback=source
topology: fish
flooding: {period: off, trigger: off}
signalling: {crankback: local}
events:
  - {at: 0s, call: {id: backup, from: C, to: D, bandwidth: 90Mbps}}

  # A signals A > C > D > G. C has no room towards D, and goes by E. A makes one attempt.
  - {at: 0.5s, call: {id: video, from: A, to: G, bandwidth: 20Mbps}}
  - {at: 0.5s, expect: {call: video, state: up, route: [A, C, E, F, G], attempts: 1, within: 1s}}
