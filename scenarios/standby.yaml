# A tunnel's standby avoids the duct that its working route lies in, and so survives a dig.
#
# Try: routerd paths standby West East --protect standby
topology:
  links:
    - {between: [West, North], srlgs: [duct]}
    - {between: [North, East]}
    - {between: [West, Middle], metric: 2, srlgs: [duct]}
    - {between: [Middle, East], metric: 2}
    - {between: [West, South], metric: 5, colors: [leased]}
    - {between: [South, East], metric: 5}
routing: {algorithm: cspf}
tunnels:
  - {id: bank, from: West, to: East, bandwidth: 40Mbps, protect: standby}
  - {id: backup, from: West, to: East, bandwidth: 20Mbps, exclude: [leased]}
events:
  - {at: 0s, expect: {call: bank, standby: [West, South, East], within: 1s}}

  # The standby is reserved already, so the switch takes no signalling.
  - {at: 1s, srlg_down: duct}
  - {at: 1s, expect: {call: bank, state: up, route: [West, South, East], within: 1s}}
  - {at: 1s, expect: {call: backup, state: down, within: 1s}}

  # When the duct is mended, one gets a new standby and the other a route.
  - {at: 2s, srlg_up: duct}
  - {at: 2s, expect: {call: bank, standby: [West, North, East], within: 2s}}
  - {at: 2s, expect: {call: backup, state: up, within: 2s}}
