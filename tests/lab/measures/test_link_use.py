import pytest

from routerd.lab.run import Run
from routerd.results.wording import figures
from tests.playing import scenario_of
from tests.report.folders import table

LINK = "{topology: 'line:2', link_defaults: {capacity: 100Mbps}, duration: 20s}"


def call(at, mbps, hold):
    return {"at": at, "call": {"from": "r0", "to": "r1", "bandwidth": f"{mbps}Mbps", "hold": hold}}


def peaks(folder, events, **overrides):
    summary = Run(scenario_of(LINK, events=events, **overrides)).complete(folder).summary
    there, back = (float(row["peak"]) for row in table(folder / "links.csv"))
    assert (summary["link_utilisation"]["peak"], summary["peak_link"]) == (there, "r0->r1")
    assert dict(figures(summary))["link peak"] == f"{there:.1%} on r0->r1"
    return there, back


def test_link_that_was_full_for_a_moment_has_that_peak(tmp_path):
    assert peaks(tmp_path, [call(0, 30, 20), call(5, 70, "1ms")]) == (1, 0)


def test_peak_leaves_out_the_warm_up_but_not_what_lasts_beyond_it(tmp_path):
    assert peaks(tmp_path, [call(0, 30, 12), call(5, 70, 1)], warmup=10) == (0.3, 0)


@pytest.mark.parametrize(("warmup", "peak"), [(0, 0.8), (4, 0.2)])
def test_peak_outlasts_a_kill_and_a_restart_unless_it_was_in_the_warm_up(tmp_path, warmup, peak):
    events = [call(1, 80, 1), {"at": 3, "kill": "r0"}, {"at": 5, "restart": "r0"}, call(15, 20, 1)]
    assert peaks(tmp_path, events, warmup=warmup) == (peak, 0)


def test_run_that_is_stopped_in_its_warm_up_knows_nothing_of_its_links(tmp_path):
    run = Run(scenario_of(LINK, events=[call(0, 30, 20)], warmup=10))

    async def stop():
        run.control.stop()

    run.timeline.at(1, stop)
    said = dict(figures(run.complete(tmp_path).summary))
    assert (said["link utilisation"], said["link peak"]) == ("unknown", "unknown")
    assert {(r["utilisation"], r["peak"]) for r in table(tmp_path / "links.csv")} == {("", "")}
