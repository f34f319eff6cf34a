import re

import pytest
from msgspec import to_builtins

from routerd.errors import InputError
from routerd.lab.configs import router_configs
from routerd.routing.catalog import ALGORITHMS
from routerd.runtime.daemons.node_config import NodeConfig, read_node_config, write_node_config
from routerd.topology.numbering import Numbering
from tests.playing import ROOT, scenario_of

[EXAMPLE] = re.findall(
    r"```json\n(.*?)```", (ROOT / "docs/reference/runtimes.md").read_text(), re.S
)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_file_holds_a_router_whole_with_its_own_links_only(algorithm, tmp_path):
    scenario = scenario_of("topology: line:4", routing__algorithm=algorithm, seed=-3)
    router = router_configs(scenario, Numbering(scenario.topology))[0]
    written = NodeConfig(router=router, key_file="key", lab="lab.sock")
    write_node_config(written, tmp_path / "r0.json")
    read = read_node_config(tmp_path / "r0.json")
    assert to_builtins(read) == to_builtins(written)
    assert read.router.routing == router.routing
    assert re.findall(r'"(r\d)"', (tmp_path / "r0.json").read_text()) == ["r0", "r1"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_example_of_the_manual_is_read_however_it_was_saved(encoding, tmp_path):
    (tmp_path / "A.json").write_text(EXAMPLE, encoding=encoding, newline="\r\n")
    config = read_node_config(tmp_path / "A.json")
    assert (config.router.name, config.peers) == ("A", ("127.0.0.1:7802",))


@pytest.mark.parametrize(
    ("was", "now", "cause"),
    [
        ('"listen"', '"listn"', "unknown key listn; did you mean 'listen'"),
        ('"delay"', '"metrik": 2, "delay"', "unknown key router.ports.0.metrik"),
        ('"listen"', '"echo": true, "echo": false, "listen"', "'echo' is repeated"),
        ('"key_file"', '"keys"', "missing required field `key_file`"),
        ('"number": 0', '"number": "0"', "got `str` - at `router.number`"),
        ('"number": 0', '"number": 2', "number must be below router_count"),
        ('"number": 0', '"number": -1', "router.number must be from 0"),
        ('"number": 0', '"number": 0,', r"A.json:\d+: this is not JSON"),
        ('"link": 0', '"link": 2', "link must be below link_count"),
        ('"link_count": 2', '"link_count": 20000000000', "go up to 10,000,000"),
        ('"neighbor": 1', '"neighbor": 0', "number of another router"),
        ('"name": "A"', '"name": "\\ud800"', "not text"),
        ('"delay"', '"metric": NaN, "delay"', "metric must be from 0"),
        ('"ports"', '"adjacency": {"hello": 0}, "ports"', "hello must be from 1"),
        ('"ports"', '"adjacency": {"dead": 5}, "ports"', "dead .5ns. must be longer"),
        ('"ports"', '"routing": {"algorithm": "best"}, "ports"', "but found 'best'"),
        ('"127.0.0.1:7802"', "", "one address for each port: 1, not 0"),
        (":7801", ":78010", "is not an address"),
        ("127.0.0.1:7802", "127.0.0.999:7802", "is not an address"),
    ],
)
def test_mistake_is_named(was, now, cause, tmp_path):
    (tmp_path / "A.json").write_text(EXAMPLE.replace(was, now, 1))
    with pytest.raises(InputError, match=cause):
        read_node_config(tmp_path / "A.json")
