"""Traffic crosses a LAN, but never starts or ends there."""

import pytest

import routerd
from routerd.errors import InputError
from routerd.scenario.load import load_scenario
from routerd.topology.load import load_topology
from routerd.topology.save import save_topology
from tests.topology.dumps import SAMPLES

DUMP, LAN = str(SAMPLES / "isis-database-detail.txt"), "lan-r4.03"
STREAM = {"rate": 50, "bandwidth": "1Mbps", "hold": "1s"}


def test_calls_and_tunnels_run_between_routers_and_cross_the_lan():
    tunnels = [{"mesh": "all", "bandwidth": "1Mbps"}]
    scenario = {"topology": DUMP, "duration": "2s", "traffic": [STREAM], "tunnels": tunnels}
    calls = routerd.run(scenario, runtime="virtual").calls
    assert {call[end] for call in calls for end in ("from", "to")} == {"r1", "r2", "r3", "r4"}
    assert any(LAN in call["route"] for call in calls)


@pytest.mark.parametrize(
    "keys",
    [
        {"traffic": [STREAM | {"from": [LAN]}]},
        {"traffic": [STREAM | {"pairs": [{"from": "r1", "to": LAN, "volume": 1}]}]},
        {"tunnels": [{"from": "r1", "to": LAN, "bandwidth": "1Mbps"}]},
        {"tunnels": [{"mesh": ["r1", LAN], "bandwidth": "1Mbps"}]},
    ],
)
def test_lan_is_refused_as_an_end(keys):
    with pytest.raises(InputError, match=f"'{LAN}' is a LAN"):
        load_scenario({"topology": DUMP, "duration": "1s", **keys})


@pytest.mark.parametrize("ending", ["yaml", "json", "graphml", "csv"])
def test_converted_dump_keeps_its_lan(ending, tmp_path):
    topology = load_topology(DUMP)
    save_topology(topology, tmp_path / f"network.{ending}")
    back = load_topology(tmp_path / f"network.{ending}")
    assert (back.routers, back.links) == (topology.routers, topology.links)
