# A tunnel grows and moves without a break. Its old and new routes share the link that both use.
#
# Try: routerd trace RUN video
topology: fish
routing: {algorithm: cspf}
signalling: {reoptimize: 500ms}
tunnels:
  - {id: video, from: A, to: G, bandwidth: 60Mbps}
events:
  # 60 and 90 would not fit side by side on a link of 100Mbps.
  - {at: 0.5s, resize: {call: video, bandwidth: 90Mbps}}
  - {at: 0.5s, expect: {call: video, bandwidth: 90Mbps, route: [A, C, D, G], within: 1s}}

  # No route has room for this, so the tunnel stays as it is.
  - {at: 1.5s, resize: {call: video, bandwidth: 120Mbps}}
  - {at: 2s, expect: {call: video, state: up, bandwidth: 90Mbps}}

  # It goes round a failure, and comes back when the shorter route has been mended.
  - {at: 2s, link_down: [D, G]}
  - {at: 2s, expect: {call: video, route: [A, C, E, F, G], within: 1s}}
  - {at: 3s, link_up: [D, G]}
  - {at: 3s, expect: {call: video, route: [A, C, D, G], within: 3s}}
