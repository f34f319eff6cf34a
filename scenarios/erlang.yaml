# One link of 10 circuits at 7 erlangs. Erlang's B formula says that it blocks 7.87% of the calls.
#
# That holds for any holding time with this mean: try --set 'traffic.0.hold={pareto: {mean: 60s, shape: 2.5}}'
runtime: virtual
topology: line:2
link_defaults: {capacity: 640kbps}
duration: 48h
warmup: 1h
log: off
adjacency: {hello: off}
flooding: {period: off}
routing: {algorithm: widest-shortest}
traffic:
  - {rate: 7/min, from: [r0], to: [r1], bandwidth: 64kbps, hold: {exponential: 60s}}
