import pytest

from routerd import InputError
from routerd.results.sweep.remarks import precision_remarks
from routerd.sweep.job import outcome_of
from routerd.sweep.precision import parse_precision
from tests.sweeping import plan, rows, scenario_file, sweep

RATES = "traffic.0.rate=0.3/s,4/s,40/s"


@pytest.fixture
def source(tmp_path):
    return scenario_file(tmp_path, "sweep: {max_seeds: 12}")


def test_seeds_are_added_to_each_point_until_it_is_precise_or_cannot_be(source, tmp_path):
    index, _ = sweep(plan(source, RATES, seeds=2, precision=0.1), tmp_path / "out")
    idle, light, heavy = rows(tmp_path / "out/points.csv")
    assert (idle["runs"], light["runs"], index.seeds) == ("10", "12", list(range(1, 13)))
    assert 2 < int(heavy["runs"]) < 12
    assert float(heavy["blocking_ci95"]) <= 0.1 * float(heavy["blocking"])
    heading, *missed = precision_remarks(index)
    assert "2 points did not" in heading
    assert "limit is 12 seeds" in heading
    assert missed == [
        f"traffic.0.rate=0.3/s: no call was blocked in {idle['blocking_runs']} runs",
        f"traffic.0.rate=4/s: ±{float(light['blocking_ci95']) / float(light['blocking']):.1%}"
        " after 12 runs",
    ]


def test_sweep_that_stopped_among_its_added_seeds_resumes_to_the_same_tables(source, tmp_path):
    played = []

    def stop_after_four(jobs):
        for job in jobs[: 4 - len(played)]:
            played.append(job)
            yield {job.key: outcome_of(job)}

    def planned():
        return plan(source, "traffic.0.rate=4/s", precision=0.01)

    assert sweep(planned(), tmp_path / "cut", stop_after_four)[0].interrupted
    assert [sweep(planned(), tmp_path / "cut")[1] for _ in range(2)] == [2, 0]
    sweep(planned(), tmp_path / "whole")
    assert rows(tmp_path / "cut/runs.csv") == rows(tmp_path / "whole/runs.csv")


@pytest.mark.parametrize("text", ["0%", "5", "tight", "-1%"])
def test_precision_that_is_no_share_above_0_is_refused(text):
    with pytest.raises(InputError, match="--precision"):
        parse_precision(text)


def test_named_seeds_cannot_be_added_to(source):
    with pytest.raises(InputError, match="--precision is given too"):
        plan(source, "seed=3,9", precision=0.1)
