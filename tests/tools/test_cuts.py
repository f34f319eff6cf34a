import routerd
from tools.age_aware import cuts
from tools.age_aware.settings import STALE


def test_ideal_network_blocks_what_routers_do_where_one_link_is_the_only_limit():
    links = [
        {"between": ["Sacramento", "hub"], "capacity": "20Mbps"},
        {"between": ["hub", "far"], "capacity": "10Gbps"},
    ]
    stream = {"rate": "3/s", "bandwidth": {"uniform": ["1Mbps", "5Mbps"]}, "hold": "5s"}
    keys = {"topology": {"links": links}, "link_defaults.delay": 0, "traffic": [stream]}
    keys |= {"warmup": "20s", "duration": "200s", "routing": {"algorithm": "static"}}
    played = routerd.run(STALE, overrides=keys, seed=1).summary["bandwidth_blocking"]
    assert cuts.blocking(keys, 1) == played > 0.05
