import pytest

from routerd import InputError
from routerd.sweep.axes import parse_axis
from routerd.sweep.plan import check_points
from routerd.units import SECOND
from tests.sweeping import SMALL, plan, scenario_file

BLOCK = """
    sweep:
      seeds: 2
      vary: {routing.period: [1s, 30]}
      variants:
        table: {}
        three routes: {routing: {algorithm: k-paths}, routing.k: 3}
        slow: {routing.period: 60s}
        on demand: {routing.algorithm: widest-shortest, without: routing.period}
"""


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ("10%, 0.2 ,off", ["10%", "0.2", "off"]),
        ("[2%, 5%],[]", ["[2%, 5%]", "[]"]),
        ("{uniform: [1Mbps,5Mbps]},3Mbps", ["{uniform: [1Mbps,5Mbps]}", "3Mbps"]),
        ('["Washington, DC]"], "a,b"', ['["Washington, DC]"]', '"a,b"']),
        ("[O'Hare],[L'Aquila]", ["[O'Hare]", "[L'Aquila]"]),
        ("torus:3x3,a=b.csv", ["torus:3x3", "a=b.csv"]),
    ],
)
def test_values_are_split_at_commas_outside_brackets_and_quotes(values, texts):
    assert list(parse_axis(f"key={values}").values) == texts


def test_points_are_every_combination_and_share_their_seeds(tmp_path):
    source = scenario_file(tmp_path, "seed: 7")
    planned = plan(source, "flooding.trigger=0%,off", "routing.period=1s,2s,3s", seeds=2)
    scenarios = [task.scenario for task in planned.tasks.values()]
    assert {(s.flooding.trigger, s.routing.period // SECOND, s.seed) for s in scenarios} == {
        (trigger, period, seed) for trigger in (0, None) for period in (1, 2, 3) for seed in (7, 8)
    }
    assert {(s.runtime, s.log) for s in scenarios} == {("virtual", "off")}


def test_variant_is_not_crossed_with_a_key_that_it_sets_or_goes_without(tmp_path):
    planned = plan(scenario_file(tmp_path, BLOCK))
    assert [tuple(point.labels.values()) for point in planned.points] == [
        ("table", "1s"),
        ("table", "30"),
        ("three routes", "1s"),
        ("three routes", "30"),
        ("slow", "60s"),
        ("on demand",),
    ]
    routing = planned.entries[3].task.scenario.routing
    assert (routing.k, routing.period, len(planned.entries)) == (3, 30 * SECOND, 12)
    assert planned.columns["routing.period"]["30"] == "30s"


def test_variant_keeps_its_own_values_of_joined_keys(tmp_path):
    block = """
        sweep:
          vary: {flooding.period+routing.period: [1s, 2s]}
          variants:
            both: {flooding.period: 7s, routing.period: 7s}
            apart: {flooding.period: 7s, routing.period: 8s}
            one: {flooding.period: 7s}
    """
    planned = plan(scenario_file(tmp_path, block), seeds=1)
    played = [entry.task.scenario for entry in planned.entries]
    assert [
        (*point.labels.values(), s.flooding.period // SECOND, s.routing.period // SECOND)
        for point, s in zip(planned.points, played, strict=True)
    ] == [("both", "7s", 7, 7), ("apart", 7, 8), ("one", "1s", 7, 1), ("one", "2s", 7, 2)]


def test_flags_replace_the_blocks_values_and_set_fixes_a_key(tmp_path):
    source = scenario_file(tmp_path, "sweep: {vary: {routing.period: [1s, 2s], warmup: [0, 1]}}")
    planned = plan(source, "routing.period=9s", fixed={"warmup": "5s"}, seeds=1)
    [task] = planned.tasks.values()
    assert (task.scenario.routing.period, task.scenario.warmup) == (9 * SECOND, 5 * SECOND)


def test_joined_keys_take_each_value_together(tmp_path):
    planned = plan(scenario_file(tmp_path), "flooding.period+routing.period=2s,4s", seeds=1)
    scenarios = [task.scenario for task in planned.tasks.values()]
    assert [(s.flooding.period, s.routing.period) for s in scenarios] == [
        (2 * SECOND, 2 * SECOND),
        (4 * SECOND, 4 * SECOND),
    ]


def test_seeds_may_be_named_and_each_draws_its_own_random_topology(tmp_path):
    planned = plan(scenario_file(tmp_path), "seed=40,5", "topology=powerlaw:20:3")
    first, second = (task.scenario for task in planned.tasks.values())
    assert (first.seed, second.seed) == (40, 5)
    assert first.topology != second.topology


def test_path_in_the_block_is_relative_to_the_scenario(tmp_path):
    (tmp_path / "net.csv").write_text("from,to\nA,B\n")
    planned = plan(scenario_file(tmp_path, "sweep: {vary: {topology: [net.csv]}}"), seeds=1)
    assert [len(task.scenario.topology.routers) for task in planned.tasks.values()] == [2]


@pytest.mark.parametrize(
    ("flags", "block", "message"),
    [
        (["flooding.triger=1%,2%"], "", "--vary flooding.triger: .* did you mean 'trigger'"),
        (["flooding.trigger"], "", "write KEY=V1,V2"),
        (["flooding.trigger=1%,,2%"], "", "no empty value"),
        (["flooding.trigger=1%,1%"], "", "'1%' is repeated"),
        (["flooding.thresholds=[1%,2%"], "", "not valid YAML"),
        (["warmup=1", "warmup=2"], "", "warmup is given twice"),
        (["runtime=tasks,virtual"], "", "always runs in virtual time"),
        ([], "{seeds: 200000}", "over the limit of 100,000"),
        ([], "{vary: {warmup: 1s}}", "small.yaml:7: warmup: list the values"),
        ([], "{variants: {a: {}, b: {routing.perod: 1s}}}", "small.yaml:7: .* mean 'period'"),
        ([], "{variants: {a: {seed: 3}}}", "share their seeds"),
        (["warmup=1"], "{variants: {a: {warmup: 3}}}", "every variant sets it"),
        (["warmup=1"], "{variants: {a: {without: warmp}}}", "did you mean 'warmup'"),
        ([], "{plots: [{y: blockng}]}", "did you mean 'blocking'"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(tmp_path, flags, block, message):
    with pytest.raises(InputError, match=message):
        plan(scenario_file(tmp_path, block and f"sweep: {block}"), *flags)


def test_check_finds_one_bad_value_among_good_ones(tmp_path):
    source = scenario_file(tmp_path, "sweep: {vary: {flooding.trigger: [1%, soon]}}")
    with pytest.raises(InputError, match=r"small.yaml:7: .* 'soon'"):
        check_points(source, {})


def test_key_changes_with_what_a_run_does_and_with_nothing_else(tmp_path):
    def key(text):
        return [*plan(scenario_file(tmp_path, text=text), seeds=1).tasks]

    assert key(SMALL) == key("# a note\nlog: debug\n" + SMALL.replace("10s", "10000ms"))
    assert key(SMALL) != key(SMALL.replace("{exponential: 3s}", "3s"))
