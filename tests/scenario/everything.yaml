# Uses every key of a scenario.
format: 1
x-fat: &fat {capacity: OC-12, delay: 2ms}
topology:
  routers:
    A: {lat: 47.4, lon: -8.5, buffer: 64KB}
    "NO": {x: 1, y: 2}
    "010":
    "=SUM(A1)":
  links:
    - {between: [A, "NO"], <<: *fat}
    - {between: [A, "NO"], capacity: [45Mbps, 10Mbps], metric: 1, reservable: 100%}
    - {between: ["NO", "010"]}
    - {between: ["010", "=SUM(A1)"]}
  demands:
    - {from: A, to: "010", volume: 2.5}
    - {from: "010", to: A, volume: 0}
link_defaults: {capacity: 1Gbps, delay: 0, reservable: 90%, metric: 3}
router_defaults: {buffer: 1MB}
units: {bandwidth: kbps, delay: us}
runtime: virtual
seed: 7
duration: 1min
warmup: 5s
log: off
adjacency: {hello: 250ms, dead: 1s}
flooding: {period: off, trigger: 150%, thresholds: [15%, 30%], scope: dfr, coefficient: 0.7}
routing: {algorithm: ibf, criterion: min-bandwidth, levels: [2Mbps, 1Mbps]}
signalling: {attempts: 2, crankback: local, reroute: false, trunk_reservation: [2%, 5%]}
processing: {routing: 1ms, setup: 100us}
traffic:
  - rate: 90/min
    from: all
    to: [A, "NO"]
    bandwidth: {uniform: [1Mbps, 5Mbps]}
    return_bandwidth: 64kbps
    burst: {exponential: 8KB}
    max_delay: {uniform: [80ms, 120ms]}
    max_jitter: 50ms
    start: 1s
    stop: 50s
  - load: 85%
    pairs: demands
    bandwidth: 1Mbps
    hold:
      mixture:
        - {weight: 40%, lognormal: {mean: 20s, sigma: 1.1}}
        - {weight: 60%, mixture: [{weight: 1, constant: 1s}, {weight: 2, exponential: 3s}]}
  - load: 10%
    best_effort: true
    size: {pareto: {mean: 1MB, shape: 2.5}}
    uneven: {sets: [[A], ["NO", "010"]], share: 50%}
  - {rate: 1/s, bandwidth: 1Mbps, pairs: [{from: A, to: "NO", volume: 1}]}
  - calls:
      - {at: 2s, from: A, to: "=SUM(A1)", bandwidth: 1Mbps, hold: 1.5s}
      - {at: 1s, id: taped, from: A, to: "NO", bandwidth: 1Mbps}
events:
  - {at: 0s, call: {id: c1, from: A, to: "010", bandwidth: 5Mbps, burst: 4KB, max_delay: 1s}}
  - {at: 0s, call: {from: A, to: "010", bandwidth: 5Mbps, hold: 20s}}
  - {at: 1s, expect: {call: c1, state: up, route: [A, "NO", "010"], attempts: 1}}
  - {at: 1s, expect: {link: [A, "NO", 2], reserved: 0}}
  - {at: 2s, expect: {link: [A, "NO"], seen_by: "010", available: 150Mbps, within: 3s}}
  - {at: 5s, release: taped}
  - {at: 6s, link_down: [A, "NO", 1]}
  - {at: 7s, link_up: [A, "NO"]}
  - {at: 8s, impair: {link: [A, "NO"], loss: 20%, delay: 5ms, jitter: 2ms, one_way: true}}
  - {at: 9s, kill: "NO"}
  - {at: 15s, restart: "NO"}
  - {at: 15s, expect: {converged: false}}
