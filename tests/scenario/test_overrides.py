import pytest

from routerd.errors import InputError
from routerd.scenario.distributions import Constant, Uniform
from routerd.scenario.load import load_scenario, parse_override
from routerd.scenario.routing import read_routing
from routerd.units import SECOND

STREAMS = "duration: 9s\ntraffic: [&one {load: 5%, bandwidth: 1Mbps, hold: 1s}, *one]"


def settings(*texts):
    return dict(map(parse_override, texts))


def test_a_key_is_set_whether_or_not_the_file_has_its_block(load):
    scenario = load("seed: 2", settings("seed=3", "flooding.trigger=20%", "flooding.period=off"))
    assert (scenario.seed, scenario.flooding.trigger, scenario.flooding.period) == (3, 0.2, None)


def test_an_item_is_set_by_index_and_its_aliases_are_not(load):
    first, second = load(STREAMS, settings("traffic.0.bandwidth={uniform: [0, 2kbps]}")).traffic
    assert (first.bandwidth, second.bandwidth) == (Uniform(0, 2_000), Constant(10**6))


def test_python_numbers_need_no_unit_but_those_of_set_do(load, mistakes):
    scenario = load("", {"link_defaults.capacity": 5e6, "link_defaults.delay": 1, "duration": None})
    assert scenario.topology.links[0].capacity == (5 * 10**6, 5 * 10**6)
    assert scenario.topology.links[0].delay_ns == SECOND
    assert mistakes("", settings("link_defaults.capacity=5")) == [
        "--set link_defaults.capacity: '5' has no unit; write a bandwidth like 5Mbps"
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("floding.trigger=1%", "did you mean 'flooding'"),
        ("flooding.triger=1%", "did you mean 'trigger'"),
        ("traffic.2.load=1%", "from 0 to 1"),
        ("traffic.load=1%", "from 0 to 1"),
        ("events.0.at=1", "it is empty"),
        ("duration.x=1", "set it as a whole"),
        ("flooding..period=1", "not a key"),
    ],
)
def test_a_wrong_key_is_named(mistakes, text, cause):
    [line] = mistakes(STREAMS, settings(text))
    assert line.startswith(f"--set {text.partition('=')[0]}: ")
    assert cause in line


@pytest.mark.parametrize("text", ["seed", "=3", "seed=[1"])
def test_a_malformed_setting_is_refused(text):
    with pytest.raises(InputError, match=r"^--set"):
        parse_override(text)


def test_changing_the_algorithm_leaves_behind_the_keys_that_do_not_suit_it(load):
    text = "routing: {algorithm: k-paths, k: 2, select: bks, period: 9s}"
    scenario = load(text, {"routing.algorithm": "path-cache"})
    assert scenario.routing == read_routing({"algorithm": "path-cache", "period": 9})
    assert scenario.notes == ("routing: left out k and select, unsuited to path-cache",)


def test_changing_the_algorithm_excuses_no_key_that_is_set_or_misspelt(mistakes):
    overrides = {"routing.algorithm": "static", "routing.k": 2}
    misspelt, stray = mistakes("routing: {algorithm: k-paths, kk: 2}", overrides)
    assert "unknown key 'kk'" in misspelt
    assert stray.startswith("--set routing.k: static has no key 'k', which belongs to k-paths")


def test_a_path_that_is_set_is_found_where_the_user_stands(load, tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    (tmp_path / "here" / "net.yaml").write_text("links: [{between: [X, Y]}]")
    monkeypatch.chdir(tmp_path / "here")
    assert load("", settings("topology=net.yaml")).topology.links[0].between == ("X", "Y")


def test_an_item_just_past_the_last_is_added():
    events = [{"at": "1s", "kill": "A"}, {"at": "2s", "restart": "A"}]
    overrides = {f"events.{k}": event for k, event in enumerate(events)}
    scenario = load_scenario({"topology": "fish"}, overrides)
    assert [(event.kill, event.restart) for event in scenario.events] == [("A", None), (None, "A")]
