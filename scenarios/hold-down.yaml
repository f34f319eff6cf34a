# A trigger ignores small changes, and a hold-down delays large ones without losing them.
#
# See each advertisement and its cause: routerd logs RUN --router r0 --event advertise
topology: line:3
link_defaults: {capacity: 100Mbps}
flooding: {period: off, trigger: 20%, hold_down: 2s}
events:
  # A fall of 10% is under the trigger.
  - {at: 0s, call: {id: small, from: r0, to: r1, bandwidth: 10Mbps}}
  - {at: 0.5s, expect: {link: [r0, r1], seen_by: r2, available: 100Mbps}}

  # This one takes the link 40% from what was last advertised.
  - {at: 0.5s, call: {id: large, from: r0, to: r1, bandwidth: 30Mbps}}
  - {at: 0.5s, expect: {link: [r0, r1], seen_by: r2, available: 60Mbps, within: 0.5s}}

  # The next change falls inside the hold-down, and is advertised when that ends.
  - {at: 1s, call: {id: held, from: r0, to: r1, bandwidth: 50Mbps}}
  - {at: 1.5s, expect: {link: [r0, r1], seen_by: r2, available: 60Mbps}}
  - {at: 2.5s, expect: {link: [r0, r1], seen_by: r2, available: 10Mbps, within: 0.5s}}
