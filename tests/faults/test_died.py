"""A router that dies unasked takes only its own figures with it."""

import os
import signal

import pytest

from routerd.cli.figures import say_result
from routerd.lab.run import Run
from routerd.report.page.write import write_report
from routerd.scenario.load import load_scenario
from routerd.units import SECOND
from tests.faults.dying import DIED, dying
from tests.report.folders import lines, samples, table


def killed(folder, at, returns=None):
    """The same fault, but by the lab, which reads the router first."""
    events = [{"at": at, "kill": "r1"}] + [{"at": returns, "restart": "r1"}] * bool(returns)
    return Run(load_scenario(DIED, {"runtime": "virtual", "events": events})).complete(folder)


def uses(result):
    return {r["link"]: (r["utilisation"], r["peak"]) for r in table(result.out / "links.csv")}


@pytest.mark.parametrize(("at", "returns"), [(4, None), (3, 4), (1, 3), (1, None)])
def test_survivors_links_are_right_and_the_dead_routers_are_unknown(tmp_path, at, returns):
    result = dying(at, returns).complete(tmp_path / "died")
    known = uses(killed(tmp_path / "killed", at, returns))
    assert uses(result) == known | dict.fromkeys(["r1->r0", "r1->r2"], ("", ""))
    mean = (float(known["r0->r1"][0]) + float(known["r2->r1"][0])) / 2
    assert result.summary["link_utilisation"]["mean"] == pytest.approx(mean, abs=1e-6)
    assert (result.summary["ok"], result.summary["unknown_links"]) == (True, 2)


def test_counts_are_those_that_the_survivors_logged(tmp_path):
    summary = dying(4).complete(tmp_path).summary
    log = lines(tmp_path / "logs" / "r0.jsonl", tmp_path / "logs" / "r2.jsonl")
    since = summary["ready_at"] + summary["warmup"]
    logged = sum(line["event"] == "advertise" and line["t"] >= since for line in log)
    assert summary["advertisements_originated"] == logged > 0


def test_sampled_counts_never_fall(tmp_path):
    dying(4, 5).complete(tmp_path)
    counts = [sample["counters"]["advertisements_originated"] for sample in samples(tmp_path)]
    assert counts == sorted(counts)


def test_router_that_is_back_before_the_warm_up_ends_has_all_its_figures(tmp_path):
    result, known = dying(0.5, 1).complete(tmp_path / "died"), killed(tmp_path / "killed", 0.5, 1)
    assert uses(result) == uses(known)
    assert result.summary["messages"] == known.summary["messages"]


def test_verdict_and_report_name_the_dead_router(tmp_path, capsys):
    say_result(dying(4).complete(tmp_path))
    said = capsys.readouterr().out
    assert said.splitlines()[-1].startswith(
        "PASSED (r1 died unasked, so its figures are incomplete)"
    )
    assert "unknown on 2 one-way links" in said
    assert "r1 died unasked" in write_report(tmp_path).read_text()


@pytest.mark.parametrize("within", [0, 2])
@pytest.mark.parametrize(
    "claim", [{"link": ["r1", "r2"]}, {"link": ["r0", "r1"], "seen_by": "r1"}], ids=["own", "seen"]
)
def test_nothing_holds_of_what_only_the_dead_router_knew(claim, within):
    event = {"at": 4.5 - within, "expect": {**claim, "available": 0, "within": within}}
    [verdict] = dying(4, events=[event]).complete().summary["expectations"]
    assert (verdict["ok"], verdict["found"]) == (False, "unknown, since r1 has died")


def test_daemon_that_is_killed_from_outside_leaves_empty_cells(tmp_path):
    overrides = {"warmup": "200ms", "duration": "600ms", "traffic.0.rate": "200/s"}
    run = Run(load_scenario(DIED, overrides))

    async def strike():
        os.kill(run.lab.runtime.pid(1), signal.SIGKILL)

    run.timeline.at(SECOND // 2, strike)
    result = run.complete(tmp_path)
    unknown = [link for link, cells in uses(result).items() if cells == ("", "")]
    assert (unknown, result.summary["died_unasked"]) == (["r1->r0", "r1->r2"], ["r1"])
