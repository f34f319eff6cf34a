"""The short runs whose fingerprints are pinned, by name. They use only the keys of release 0.1."""

ALGORITHMS = (
    *("static", "widest-shortest", "shortest-widest", "qos-table", "dynamic-alternative"),
    *("path-cache", "min-cost-dag", "k-paths", "extremal", "ibf"),
)
SCOPES = ("flood", "dfr", "pfr", "hdt")

STREAM = {"load": "85%", "bandwidth": {"uniform": ["1Mbps", "9Mbps"]}, "hold": {"exponential": 1}}
BUSY = {
    "runtime": "virtual",
    "log": "off",
    "topology": "grid:3x4",
    "link_defaults": {"capacity": "40Mbps"},
    "duration": "3s",
    "warmup": "0.5s",
    "flooding": {"trigger": "20%", "hold_down": "200ms", "period": "1s"},
    "traffic": [STREAM],
}
FAULTS = [
    {"at": "1s", "link_down": ["r1", "r2"]},
    {"at": "1.2s", "kill": "r6"},
    {"at": "2s", "link_up": ["r1", "r2"]},
    {"at": "2.4s", "restart": "r6"},
]
QUIET = {"rate": "40/s", "bandwidth": "100kbps", "hold": {"exponential": 1}}
GUARANTEED = STREAM | {"burst": "4KB", "max_delay": {"uniform": ["10ms", "60ms"]}}

FOR_EACH_ALGORITHM = {
    **{scope: {"flooding.scope": scope} for scope in SCOPES},
    "instant": {"flooding.delivery": "instant", "link_defaults.delay": 0},
    "local repair": {"signalling.crankback": "local"},
    "both ways": {"traffic.0.return_bandwidth": "2Mbps"},
    "faults": {"traffic": [QUIET], "events": FAULTS, "adjacency": {"hello": 0.1, "dead": 0.4}},
}
FOR_ONE_ALGORITHM = {
    "thresholds": {"flooding": {"trigger": "off", "thresholds": ["30%", "60%", "90%"]}},
    "trigger by capacity": {"flooding.trigger_base": "capacity", "flooding.trigger_floor": "3%"},
    "good news": {"flooding.news": "good", "flooding.on_refusal": True},
    "trunk reservation": {"signalling.trunk_reservation": ["2%", "5%"]},
    "processing times": {"processing": {"routing": "1ms", "setup": "2ms", "release": "1ms"}},
    "unequal delays": {"topology": "mci", "link_defaults": {}, "traffic.0.load": "5%"},
    "lossy link": {"events": [{"at": "1s", "impair": {"link": ["r1", "r2"], "loss": "20%"}}]},
    "buffers": {"routing.algorithm": "ibf", "traffic": [GUARANTEED], "router_defaults.buffer": 1e5},
}

RUNS = {
    f"{algorithm}, {name}": {"routing.algorithm": algorithm, **overrides}
    for algorithm in ALGORITHMS
    for name, overrides in FOR_EACH_ALGORITHM.items()
} | FOR_ONE_ALGORITHM
