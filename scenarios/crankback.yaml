# A source routes on stale link state, is refused on the way, and succeeds at its second attempt.
#
# A believes that the link from B to D is empty, though B has nearly filled it. B refuses the call
# and names the link, which is a crankback. See it with: routerd trace RUN video
topology: diamond

# Nobody advertises a change of bandwidth, so A never learns that B's link has filled.
flooding: {period: off, trigger: off}

events:
  - {at: 0s, call: {id: backup, from: B, to: D, bandwidth: 40Mbps}}
  - {at: 0.5s, expect: {link: [B, D], available: 5Mbps}}
  - {at: 0.5s, expect: {link: [B, D], seen_by: A, available: 45Mbps}}

  # A tries the short route. B refuses, and names the link; A goes round it.
  - {at: 0.5s, call: {id: video, from: A, to: D, bandwidth: 20Mbps}}
  - {at: 0.5s, expect: {call: video, state: up, route: [A, C, E, D], attempts: 2, within: 1s}}

  # The crankback has given back what the first attempt reserved.
  - {at: 1.5s, expect: {link: [A, B], reserved: 0}}
  - {at: 1.5s, release: video}
  - {at: 1.5s, expect: {link: [E, D], reserved: 0, within: 1s}}
