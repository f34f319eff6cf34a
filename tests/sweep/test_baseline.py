from statistics import fmean, stdev

import pytest

from routerd import InputError
from routerd.report.page.write import write_report
from tests.sweeping import plan, rows, scenario_file, sweep

BLOCK = """
    sweep:
      vary: {routing.period: [1s, 30]}
      variants:
        table: {}
        slow: {routing.period: 60s}
        <fresh>: {routing.algorithm: widest-shortest, without: routing.period}
"""


def pairs(source, *flags, baseline):
    planned = plan(source, *flags, seeds=1, baseline=baseline)
    return [tuple(" ".join(point.labels.values()) for point in pair) for pair in planned.pairs]


def test_difference_is_taken_seed_by_seed(tmp_path):
    flag, out = "routing.algorithm=static,widest-shortest", tmp_path / "out"
    sweep(plan(scenario_file(tmp_path), flag, baseline="static"), out)
    blocking = [float(run["blocking"]) for run in rows(out / "runs.csv")]
    paired = [ours - theirs for theirs, ours in zip(blocking[:3], blocking[3:], strict=True)]
    [row] = rows(out / "differences.csv")
    assert (row["baseline"], row["blocking_diff_runs"]) == ("routing.algorithm=static", "3")
    assert float(row["blocking_diff"]) == pytest.approx(fmean(paired)) != 0
    assert float(row["blocking_diff_ci95"]) == pytest.approx(4.3027 * stdev(paired) / 3**0.5, 1e-4)
    assert (row["requested_diff"], row["requested_diff_ci95"]) == ("0.0", "0.0")
    assert "Differences from routing.algorithm=static" in write_report(out).read_text()


def test_points_are_paired_on_the_keys_that_both_were_crossed_with(tmp_path):
    source = scenario_file(tmp_path, BLOCK)
    assert pairs(source, baseline="<fresh>") == [
        (point, "<fresh>") for point in ("table 1s", "table 30", "slow 60s")
    ]
    assert pairs(source, baseline="table") == [
        (point, base) for point in ("slow 60s", "<fresh>") for base in ("table 1s", "table 30")
    ]
    assert pairs(source, baseline="30s") == [("table 1s", "table 30")]


def test_value_of_two_keys_needs_its_key(tmp_path):
    source, flags = scenario_file(tmp_path), ("warmup=1s,2s", "routing.period=1s,3s")
    with pytest.raises(InputError, match=r"write warmup=1s or routing\.period=1s"):
        pairs(source, *flags, baseline="1s")
    assert pairs(source, *flags, baseline="warmup=1s") == [("2s 1s", "1s 1s"), ("2s 3s", "1s 3s")]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "nothing is varied"),
        (["routing.algorithm=k-paths,qos-table"], "neither a variant nor a varied value"),
        (["routing.algorithm=static"], "no point differs"),
    ],
)
def test_baseline_that_gives_no_pair_is_refused(tmp_path, flags, message):
    with pytest.raises(InputError, match=message):
        pairs(scenario_file(tmp_path), *flags, baseline="static")
