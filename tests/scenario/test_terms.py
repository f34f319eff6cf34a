import pytest

import routerd
from routerd.errors import InputError
from routerd.scenario.load import load_scenario
from routerd.scenario.save import save_scenario
from routerd.scenario.schema import Priority
from tests.playing import command

NETWORK = """\
topology:
  links:
    - {between: [A, B], colors: [gold], srlgs: [duct]}
    - {between: [B, C]}
    - {between: [A, D]}
    - {between: [D, C]}
  demands: [{from: A, to: C, volume: 3}, {from: C, to: B, volume: 1}]
"""
TUNNEL = "tunnels:\n  - {id: t, from: A, to: C, bandwidth: 1Mbps, %s}"


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "s.yaml").write_text(NETWORK + text)
        return load_scenario(tmp_path / "s.yaml")

    return load


@pytest.mark.parametrize(
    ("written", "meant"),
    [("3", (3, 3)), ("{setup: 4, hold: 2}", (4, 2)), ("{setup: 4}", (4, 4)), ("{hold: 2}", (7, 2))],
)
def test_priority_is_one_number_or_two(load, written, meant):
    assert load(TUNNEL % f"priority: {written}").tunnels[0].priority == Priority(*meant)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TUNNEL % "priority: 8", "'8' is not a priority; write a whole number from 0"),
        (TUNNEL % "priority: -1", "'-1' is not a priority"),
        (TUNNEL % "priority: {setup: 2, hold: 4}", "preempt each other for ever; write 2 or less"),
        (TUNNEL % "exclude: [golden]", "unknown color 'golden'; did you mean 'gold'"),
        (TUNNEL % "include_all: [red]", "unknown color 'red'; the links have 'gold'"),
        (TUNNEL % "exclude: gold, include_all: gold", "both required and excluded"),
        (
            TUNNEL % "route: [A, C]",
            "no link between 'A' and 'C'; the first is linked to 'B' and 'D'",
        ),
        (TUNNEL % "route: [B, C]", "must start at 'A' and end at 'C'"),
        (TUNNEL % "route: [A, B, A, D, C]", "passes 'A' twice"),
        (TUNNEL % "route: [A, X, C]", "unknown router 'X'"),
        (TUNNEL % "route: [A, B, C], exclude: gold", "colors forbid the link between 'A' and 'B'"),
        (TUNNEL % "protect: frr", "expected standby"),
        (TUNNEL % "hold: 3", "a tunnel has no holding time"),
        ("tunnels:\n  - {mesh: all}", "a mesh needs one of bandwidth"),
        ("tunnels:\n  - {mesh: [A], total: 1Gbps}", "two routers or more"),
        (
            "events:\n  - {at: 1s, srlg_down: ducts}",
            "unknown shared-risk group 'ducts'; did you mean",
        ),
        ("events:\n  - {at: 1s, resize: {call: u, bandwidth: 1Mbps}}", "unknown call 'u'"),
        ("traffic:\n  - resizes: [{at: 1s, id: u, bandwidth: 1Mbps}]", "unknown call 'u'"),
        (
            "traffic:\n  - {rate: 1/s, stop: 1s, bandwidth: 1Mbps, route: [A, B]}",
            "unknown key 'route'",
        ),
        ("signalling:\n  retry: 0s", "must be longer than 0"),
    ],
)
def test_mistake_gets_its_file_its_line_and_its_mend(load, text, message):
    with pytest.raises(InputError) as raised:
        load(text)
    [line] = str(raised.value).split("\n")
    assert "s.yaml:9: " in line
    assert message in line


def test_mesh_joins_every_pair_and_shares_its_terms(load):
    tunnels = load(
        "tunnels: [{mesh: [A, C], bandwidth: 5Mbps, priority: 2}, {mesh: all, total: 12Mbps}]"
    ).tunnels
    assert [(t.id, t.bandwidth, t.priority.setup) for t in tunnels[:2]] == [
        ("A>C", 5e6, 2),
        ("C>A", 5e6, 2),
    ]
    assert [t.bandwidth for t in tunnels[2:]] == [1e6] * 12
    assert "A>C#2" in [t.id for t in tunnels]


def test_mesh_of_demands_is_in_proportion_to_them(load):
    tunnels = load("tunnels: [{mesh: demands, total: 400Mbps}]").tunnels
    assert [(tunnel.id, tunnel.bandwidth) for tunnel in tunnels] == [("A>C", 3e8), ("C>B", 1e8)]


@pytest.mark.parametrize("most_inline", [10_000, 0])
def test_saved_scenario_reads_back_the_same(load, tmp_path, monkeypatch, most_inline):
    monkeypatch.setattr("routerd.scenario.save.MAX_INLINE_CALLS", most_inline)
    terms = "priority: {setup: 4, hold: 1}, include_any: [gold], protect: standby"
    scenario = load(
        TUNNEL % "route: [A, D, C], exclude: [gold]"
        + f"\n  - {{mesh: all, bandwidth: 1Mbps, {terms}}}\n"
        + f"traffic:\n  - calls: [{{at: 1s, from: A, to: B, bandwidth: 1Mbps, {terms}}}]\n"
        + "  - resizes: [{at: 2s, id: t, bandwidth: 2Mbps}]\n"
    )
    (out := tmp_path / "out").mkdir()
    save_scenario(scenario, out)
    again = load_scenario(out / "scenario.yaml")
    assert (again.tunnels, again.traffic) == (scenario.tunnels, scenario.traffic)


def test_paths_lists_a_route_and_its_standby_and_obeys_colors():
    protected = command("paths", "standby", "West", "East", "--protect", "standby")
    assert [line.split("  ")[-1] for line in protected.stdout.splitlines()[1:]] == [
        "West > North > East",
        "West > South > East",
    ]
    alone = command("paths", "standby", "West", "East", "--protect=standby", "--exclude=leased")
    assert (len(alone.stdout.splitlines()), "unprotected" in alone.stderr) == (2, True)
    with pytest.raises(InputError, match="unknown color 'red'"):
        routerd.RouteFinder("standby").routes("West", "East", exclude=["red"])
