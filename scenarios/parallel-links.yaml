# Parallel links are separate adjacencies, and each direction has a capacity of its own.
topology:
  links:
    - {between: [Earth, Moon], capacity: [50Mbps, 5Mbps]}   # up, down
    - {between: [Earth, Moon], capacity: 20Mbps}
events:
  # A call takes one link whole: 60Mbps does not fit, though the two have 70Mbps between them.
  - {at: 0s, call: {id: huge, from: Earth, to: Moon, bandwidth: 60Mbps}}
  - {at: 0s, expect: {call: huge, state: blocked, reason: routing, within: 1s}}

  # Only the second link is wide enough on the way down.
  - {at: 0.5s, call: {id: pictures, from: Moon, to: Earth, bandwidth: 15Mbps}}
  - {at: 0.5s, expect: {link: [Moon, Earth, 2], reserved: 15Mbps, within: 0.5s}}
  - {at: 1s, link_down: [Earth, Moon, 2]}
  - {at: 1s, expect: {call: pictures, state: dropped, within: 1s}}
