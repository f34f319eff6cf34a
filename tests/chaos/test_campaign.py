import subprocess
import sys
from collections import Counter

import pytest

from campaign.__main__ import main
from campaign.moments import Moment
from campaign.planted import first_catch, planted
from campaign.scenarios import draw_scenario
from campaign.trial import run_trial
from routerd.routing.catalog import ALGORITHMS
from tests.playing import ROOT, command

SEEDS = range(1, 251)
QUICK_BUGS = [
    "buffer-is-not-checked",
    "hang-up-in-setup-sends-no-release",
    "early-segment-is-delivered-early",
]


def test_short_campaign_meets_every_narrow_moment_and_breaks_no_promise():
    trials = [run_trial(seed) for seed in SEEDS]
    assert {trial.seed: trial.violation for trial in trials if trial.violation} == {}
    assert sum((trial.moments for trial in trials), Counter()).keys() == set(Moment)


def test_promises_hold_where_messages_pass_by_reference(monkeypatch):
    monkeypatch.setattr("campaign.moments.Striker._hold_up", lambda *_: None)  # needs a codec
    assert {run_trial(seed, through_codec=False).violation for seed in SEEDS[:40]} == {None}


def test_short_campaign_pairs_every_algorithm_with_every_scope_and_crankback():
    drawn = [draw_scenario(seed) for seed in SEEDS]
    for block, key, choices in [("flooding", "scope", 4), ("signalling", "crankback", 2)]:
        pairs = {(each["routing"]["algorithm"], each[block][key]) for each in drawn}
        assert len(pairs) == choices * len(ALGORITHMS)


@pytest.mark.parametrize("bug", QUICK_BUGS)
def test_a_planted_bug_is_caught_by_the_checkers_themselves(bug):
    violation = first_catch(bug, SEEDS).violation
    assert violation.startswith("at ")
    assert "audit" not in violation


def test_a_failure_prints_the_command_that_replays_it(monkeypatch, capsys):
    caught = first_catch(QUICK_BUGS[0], SEEDS)
    monkeypatch.setattr(sys, "argv", ["campaign", f"--first={caught.seed}", "--seeds=1"])
    with planted(QUICK_BUGS[0]):
        assert main() == 1
    printed = capsys.readouterr().out
    assert caught.violation in printed
    assert f"make campaign FIRST={caught.seed} SEEDS=1" in printed


def test_a_seed_tells_the_same_story_in_another_process_and_leaves_its_logs(tmp_path):
    line = [sys.executable, "-m", "campaign", "--first=7", "--seeds=1", f"--out={tmp_path}"]
    printed = subprocess.run(line, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert f"{run_trial(7).totals['inputs']:,} inputs" in printed
    assert "neighbor_up" in command("logs", tmp_path / "seed-7").stdout
