# The scenario of the folder run/: a crankback, a guarantee, random calls, flows and faults.
runtime: virtual
topology:
  links:
    - {between: [A, B], capacity: 100Mbps}
    - {between: [B, D], capacity: 10Mbps, delay: 2ms}
    - {between: [A, Zürich], capacity: [100Mbps, 80Mbps], metric: 2}
    - {between: [Zürich, E], capacity: 100Mbps, reservable: 90%}
    - {between: [E, D]}
duration: 2s
warmup: 0.2s
flooding: {period: off, trigger: off}
routing: {algorithm: ibf}
traffic:
  - {rate: 3/s, bandwidth: 100kbps, hold: {exponential: 0.3s}}
  - {rate: 2/s, size: 100KB}
chaos: {rate: 2/s, kinds: [duplicate], lasts: 0.2s}
events:
  - {at: 0s, call: {id: backup, from: B, to: D, bandwidth: 8Mbps}}
  - {at: 0.5s, call: {id: video, from: A, to: D, bandwidth: 5Mbps, burst: 4KB, max_delay: 50ms}}
  - {at: 0.5s, expect: {call: video, state: up, route: [A, Zürich, E, D], attempts: 2, within: 1s}}
  - {at: 1.5s, release: video}
