# One call: set-up, confirmation and release, hop by hop.
#
# See its messages with: routerd trace RUN hello
topology: line:4
events:
  - {at: 0s, call: {id: hello, from: r0, to: r3, bandwidth: 55Mbps}}
  - {at: 0s, expect: {call: hello, state: up, route: [r0, r1, r2, r3], within: 1s}}

  # Each router reserves on its outgoing link only. The way back stays free.
  - {at: 0.5s, expect: {link: [r1, r2], reserved: 55Mbps, available: 100Mbps}}
  - {at: 0.5s, expect: {link: [r2, r1], reserved: 0}}

  - {at: 1s, release: hello}
  - {at: 1s, expect: {link: [r2, r3], reserved: 0, within: 1s}}
