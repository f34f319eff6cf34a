format: 1
link_defaults: {capacity: 155Mbps, delay: 1ms, reservable: 100%, metric: 1}
runtime: virtual
seed: 1
duration: 2s
warmup: 200ms
log: info
adjacency: {hello: 1s, dead: 4s}
flooding:
  period: "off"
  trigger: "off"
  trigger_base: last
  trigger_floor: 0%
  thresholds: []
  on_refusal: false
  news: both
  hold_down: 1s
  scope: flood
  coefficient: 80%
  hop_threshold: 3
  delivery: wire
routing: {algorithm: ibf, criterion: widest-shortest, levels: [], max_packet: 1.5KB}
signalling: {attempts: 3, crankback: source, reroute: true, trunk_reservation: []}
processing: {routing: 0s, setup: 0s, release: 0s}
traffic:
  - {rate: 3/s, start: 0s, bandwidth: 100kbps, hold: {exponential: 300ms}}
  - {rate: 2/s, start: 0s, size: 100KB, best_effort: true}
events:
  - {at: 0s, call: {id: backup, from: B, to: D, bandwidth: 8Mbps}}
  - {at: 500ms, call: {id: video, from: A, to: D, bandwidth: 5Mbps, burst: 4KB, max_delay: 50ms}}
  - {at: 500ms, expect: {call: video, state: up, route: [A, "Zürich", E, D], attempts: 2, within: 1s}}
  - {at: 1.5s, release: video}
chaos: {rate: 2/s, kinds: [duplicate], lasts: 200ms, start: 0s, heal: true}
topology:
  routers: [A, B, D, "Zürich", E]
  links:
    - {between: [A, B], capacity: 100Mbps, delay: 1ms}
    - {between: [B, D], capacity: 10Mbps, delay: 2ms}
    - {between: [A, "Zürich"], capacity: [100Mbps, 80Mbps], delay: 1ms, metric: 2}
    - {between: ["Zürich", E], capacity: 100Mbps, delay: 1ms, reservable: 90%}
    - {between: [E, D], capacity: 155Mbps, delay: 1ms}
