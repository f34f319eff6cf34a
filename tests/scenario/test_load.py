import copy
import json
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import structs
from msgspec.structs import replace

from routerd.errors import InputError
from routerd.scenario.distributions import Exponential, Uniform
from routerd.scenario.load import load_event, load_scenario
from routerd.scenario.schema import CallStream, Event, LinkRef, ScriptedCall
from routerd.units import SECOND

EVERYTHING = Path(__file__).with_name("everything.yaml")
AS_PYTHON = yaml.safe_load(EVERYTHING.read_text())


def test_only_the_topology_is_required(load):
    scenario = load("topology: ring:4")
    assert (scenario.name, scenario.runtime, scenario.duration) == ("s", "tasks", None)
    assert (scenario.routing.period, scenario.flooding.trigger) == (5 * SECOND, 0.1)


def test_amounts_are_in_internal_units(load):
    stream = "{load: 85%, from: NO, bandwidth: {uniform: [1Mbps, T1]}, hold: {exponential: 3min}}"
    assert load(f"duration: 9\ntraffic: [{stream}]").traffic == (
        CallStream(
            load=0.85,
            sources=("NO",),
            bandwidth=Uniform(1_000_000, 1_544_000),
            hold=Exponential(180 * SECOND),
        ),
    )


def test_events_are_sorted_by_time_and_then_keep_their_order(load):
    text = "events: [{at: 2, restart: NO}, {at: 1, kill: Oslo}, {at: 1, kill: NO}]"
    assert [event.kill for event in load(text).events] == ["Oslo", "NO", None]


def test_a_call_without_an_id_gets_one_that_is_free(load):
    call = "from: Oslo, to: NO, bandwidth: 1Mbps"
    scenario = load(
        f"events: [{{at: 0, call: {{{call}}}}}, {{at: 0, call: {{id: call-1, {call}}}}}]"
    )
    assert [event.call.id for event in scenario.events] == ["call-2", "call-1"]


def test_attempts_default_to_what_the_algorithm_asks(load):
    routing = "routing: {algorithm: k-paths, k: 5}\n"
    assert load(routing).signalling.attempts == 5
    assert load(routing + "signalling: {attempts: 3}").signalling.attempts == 3


def test_python_values_and_json_give_the_same_scenario_as_yaml(tmp_path):
    scenario = replace(load_scenario(EVERYTHING), about="")
    (tmp_path / "everything.JSON").write_text(json.dumps(AS_PYTHON))
    assert load_scenario(tmp_path / "everything.JSON") == scenario
    assert load_scenario(AS_PYTHON) == replace(scenario, name="scenario")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encoding_and_line_ends_change_nothing(load, tmp_path, encoding):
    expected = load("events:\n  - {at: 1s, kill: Köln}")
    path = tmp_path / "s.yaml"
    path.write_text(path.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    loaded = load_scenario(path)
    assert structs.replace(loaded, notes=()) == expected
    assert ["Windows-1252" in note for note in loaded.notes] == [True] * (encoding == "cp1252")


def test_a_topology_is_found_beside_the_scenario_and_its_notes_are_kept(load, tmp_path):
    (tmp_path / "net.csv").write_text("from,to,capacity\nA,B,64\n")
    assert load("topology: net.csv").notes
    stated = load("topology: net.csv\nunits: {bandwidth: kbps}")
    assert stated.topology.links[0].capacity == (64_000, 64_000)


def test_a_missing_scenario_is_refused():
    with pytest.raises(InputError, match="nowhere: no such file or bundled scenario"):
        load_scenario("nowhere")


def test_one_event_is_read_for_a_live_lab(load):
    scenario = load("")
    assert load_event("link_down: [NO, Bern]", scenario) == Event(
        at=0, link_down=LinkRef("NO", "Bern")
    )
    assert load_event("release: anything", scenario).release == "anything"
    call = load_event("call: {from: NO, to: Oslo, bandwidth: 1kbps}", scenario).call
    assert call == ScriptedCall(id="", source="NO", destination="Oslo", bandwidth=1_000)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("kill: Olso", "did you mean 'Oslo'"),
        ("link_down: [Oslo, NO]", "no link between"),
        ("{at: 1s, kill: NO}", "leave out its time"),
        ("call: {from: NO, to: Oslo, bandwidth: 5}", "no unit"),
        ("kill NO", "write one event"),
    ],
)
def test_a_wrong_event_for_a_live_lab_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load_event(text, load(""))


def _places(value, path=()):
    children = value.items() if isinstance(value, dict) else ()
    for key, child in enumerate(value) if isinstance(value, list) else children:
        yield (*path, key)
        yield from _places(child, (*path, key))


_ODD = [None, True, "", "off", "A", "x\0", "\ud800", -1, 0, 10**5000, float("nan"), b"", [], {}]


@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(
    st.sampled_from(list(_places(AS_PYTHON))),
    st.integers(0, len(_ODD) - 1),
    st.sampled_from([lambda v: v, lambda v: [v], lambda v: [[v, v]], lambda v: {"weight": v}]),
)
def test_any_value_anywhere_gives_a_scenario_or_an_input_error(place, odd, wrap):
    document = parent = copy.deepcopy(AS_PYTHON)
    for key in place[:-1]:
        parent = parent[key]
    parent[place[-1]] = wrap(_ODD[odd])
    try:
        outcome = load_scenario(document).topology.routers
    except InputError as error:
        outcome = str(error)
    assert outcome


def test_router_named_like_all_is_that_router(load):
    streams = ", ".join(f"{{rate: 1, stop: 1, bandwidth: 1M, from: {x}}}" for x in ("ALL", "All"))
    scenario = load(f"topology: {{links: [{{between: [A, ALL]}}]}}\ntraffic: [{streams}]")
    assert [stream.sources for stream in scenario.traffic] == [("ALL",), None]


def test_unbreakable_space_may_follow_a_key(load):
    assert load("seed:\u00a07").seed == 7


def test_file_of_calls_may_be_under_home(load, tmp_path, monkeypatch):
    (tmp_path / "calls.csv").write_text("at,from,to,bandwidth\n1,Oslo,Bern,1Mbps\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    assert len(load("traffic: [{calls: ~/calls.csv}]").traffic[0].calls) == 1
