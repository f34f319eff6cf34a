# A link loses a fifth of its datagrams and reorders others. Calls are slower, but all get through.
#
# The channel under flooding and signalling retransmits: see `retransmissions` in summary.json.
topology: line:3
duration: 3s
traffic:
  - {rate: 20/s, from: [r0], to: [r2], bandwidth: 1Mbps, hold: 1s}
events:
  - {at: 0s, impair: {link: [r1, r2], loss: 20%, delay: 5ms, jitter: 4ms}}
  - {at: 0s, call: {id: patient, from: r0, to: r2, bandwidth: 5Mbps}}
  - {at: 0s, expect: {call: patient, state: up, attempts: 1, within: 3s}}
