import os
import signal
from functools import partial
from statistics import fmean, stdev

import pytest

import routerd
from routerd.sweep import local, task
from tests.sweeping import SMALL, plan, rows, scenario_file, sweep

TRIGGERS = "flooding.trigger=0%,0.5"


def test_row_has_the_figures_of_the_same_run_made_alone(tmp_path):
    source = scenario_file(tmp_path)
    sweep(plan(source, TRIGGERS, seeds=2), tmp_path / "out")
    runs = rows(tmp_path / "out/runs.csv")
    places = [(run["flooding.trigger"], run["seed"]) for run in runs]
    assert places == [("0%", "1"), ("0%", "2"), ("0.5", "1"), ("0.5", "2")]
    alone = routerd.run(source, "virtual", {"flooding.trigger": "50%"}, seed=2).summary
    assert runs[3]["fingerprint"] == alone["fingerprint"]
    assert float(runs[3]["blocking"]) == alone["blocking"] > 0
    assert runs[0]["requested"] == runs[2]["requested"] != runs[1]["requested"]


def test_points_are_means_with_intervals_and_one_seed_gives_none(tmp_path):
    source, out = scenario_file(tmp_path), tmp_path / "out"
    sweep(plan(source, seeds=3), out)
    samples = [float(run["blocking"]) for run in rows(out / "runs.csv")]
    [point] = rows(out / "points.csv")
    assert float(point["blocking"]) == pytest.approx(fmean(samples))
    assert float(point["blocking_ci95"]) == pytest.approx(4.3027 * stdev(samples) / 3**0.5, 1e-4)
    sweep(plan(source, seeds=1), out)
    assert [(p["runs"], p["blocking_ci95"]) for p in rows(out / "points.csv")] == [("1", "")]


def test_tables_are_the_same_for_any_number_of_jobs(tmp_path):
    planned = plan(scenario_file(tmp_path), TRIGGERS, seeds=2)
    for jobs in (1, 3):
        sweep(planned, tmp_path / str(jobs), partial(local.play_here, jobs))
    for name in ("runs.csv", "points.csv", "sweep.json"):
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "3" / name).read_bytes()


def test_more_seeds_and_values_reuse_what_is_done_despite_a_torn_line(tmp_path):
    source, out = scenario_file(tmp_path), tmp_path / "out"
    assert sweep(plan(source, "flooding.trigger=0%", seeds=1), out)[1] == 1
    with (out / ".journal.jsonl").open("a") as journal:
        journal.write('\n["cut", {"sho')
    assert sweep(plan(source, TRIGGERS, seeds=2), out)[1] == 3
    assert sweep(plan(source, TRIGGERS, seeds=2), out)[1] == 0
    assert len(rows(out / "runs.csv")) == 4


def test_changed_topology_file_or_code_is_run_afresh(tmp_path, monkeypatch):
    source, out = scenario_file(tmp_path, text=SMALL.replace("ring:4", "net.csv")), tmp_path / "out"
    blocking = []
    for capacity in ("2Mbps", "2Gbps"):
        (tmp_path / "net.csv").write_text(f"from,to,capacity\nA,B,{capacity}\n")
        sweep(plan(source, seeds=1), out)
        blocking += [float(run["blocking"]) > 0 for run in rows(out / "runs.csv")]
    assert blocking == [True, False]
    monkeypatch.setattr(task, "code_digest", lambda: "edited")
    assert sweep(plan(source, seeds=1), out)[1] == 1


def test_dead_worker_costs_only_its_run_which_is_tried_again_on_resuming(tmp_path, monkeypatch):
    def die_on_seed_2(job):
        return os.kill(os.getpid(), signal.SIGKILL) if job.scenario.seed == 2 else job.play(None)

    planned, out = plan(scenario_file(tmp_path), seeds=3), tmp_path / "out"
    with monkeypatch.context() as patch:
        patch.setattr(local, "outcome_of", die_on_seed_2)
        [failure] = sweep(planned, out)[0].failures
    assert (failure.seeds, "died (Killed" in failure.error) == ([2], True)
    assert [run["seed"] for run in rows(out / "runs.csv")] == ["1", "3"]
    index, fresh = sweep(planned, out)
    assert (index.failures, fresh) == ([], 1)


def test_failed_expectation_is_a_failure_whose_figures_count(tmp_path):
    index, _ = sweep(plan("crankback", "signalling.attempts=1,3", seeds=1), tmp_path)
    [failure] = index.failures
    assert failure.point == {"signalling.attempts": "1"}
    assert "but found blocked" in failure.error
    assert [run["ok"] for run in rows(tmp_path / "runs.csv")] == ["false", "true"]


def test_users_files_and_a_runs_folder_are_never_overwritten(tmp_path):
    source = scenario_file(tmp_path)
    (tmp_path / "blocking.svg").write_text("mine")
    with pytest.raises(routerd.InputError, match="did not write"):
        sweep(plan(source), tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["blocking.svg", "small.yaml"]
    routerd.run(source, "virtual", out=tmp_path / "run")
    with pytest.raises(routerd.InputError, match="holds a run"):
        sweep(plan(str(tmp_path / "run/scenario.yaml")), tmp_path / "run")


def test_name_is_never_a_formula(tmp_path):
    source = scenario_file(tmp_path, "sweep: {seeds: 1, variants: {'=1+1, or \"2\"': {}}}")
    sweep(plan(source), tmp_path / "out")
    assert [run["variant"] for run in rows(tmp_path / "out/runs.csv")] == ['\'=1+1, or "2"']


@pytest.mark.parametrize(
    ("flag", "numbers"),
    [
        ("flooding.trigger=5%,0.1,off", ["0.05", "0.1", ""]),
        ("routing.period=500ms,2,1m", ["0.5", "2.0", "60.0"]),
        ("link_defaults.capacity=10M,T1", ["10000000", "1544000"]),
        ("signalling.attempts=2", ["2"]),
        ("events.0.at=1,9", ["1.0", "9.0"]),
        ("events.0.call.bandwidth=1M", ["1000000"]),
        ("routing.algorithm=static", [None]),
    ],
)
def test_varied_quantities_are_also_given_as_numbers(tmp_path, flag, numbers):
    call = "call: {from: r0, to: r1, bandwidth: 1Mbps}"
    events = f"events: [{{at: 7s, {call}}}, {{at: 5s, {call}}}]"
    sweep(plan(scenario_file(tmp_path, events), flag, seeds=1), tmp_path / "out")
    key, _, values = flag.partition("=")
    for table in ("runs.csv", "points.csv", "times.csv"):
        found = rows(tmp_path / "out" / table)
        assert [row[key] for row in found] == values.split(",")
        assert [row.get(f"{key}_value") for row in found] == numbers
