import re
import subprocess
import sys
from collections import Counter

import pytest

from routerd.routing.catalog import ALGORITHMS
from tests.playing import ROOT, command
from tools.campaign.moments import Moment
from tools.campaign.scenarios import draw_scenario
from tools.campaign.trial import run_trial

SEEDS = range(1, 251)
QUICK_BUGS = [
    "shared-link-is-booked-twice",
    "own-past-is-left-standing",
]


@pytest.mark.soak
def test_short_campaign_meets_every_narrow_moment_and_breaks_no_promise():
    trials = [run_trial(seed) for seed in SEEDS]
    assert {trial.seed: trial.violation for trial in trials if trial.violation} == {}
    assert sum((trial.moments for trial in trials), Counter()).keys() == set(Moment)


def test_promises_hold_where_messages_pass_by_reference(monkeypatch):
    monkeypatch.setattr("tools.campaign.moments.Striker._hold_up", lambda *_: None)  # needs a codec
    assert {run_trial(seed, through_codec=False).violation for seed in SEEDS[:40]} == {None}


def test_short_campaign_pairs_every_algorithm_with_every_scope_and_crankback():
    drawn = [draw_scenario(seed) for seed in SEEDS]
    for block, key, choices in [("flooding", "scope", 4), ("signalling", "crankback", 2)]:
        pairs = {(each["routing"]["algorithm"], each[block][key]) for each in drawn}
        assert len(pairs) == choices * len(ALGORITHMS)


def campaign(*flags):
    line = [sys.executable, "-m", "tools.campaign", *flags]
    return subprocess.run(line, cwd=ROOT, capture_output=True, text=True, check=False)


def test_checkers_import_nothing_of_routerd():
    code = "import sys, tools.campaign.at_rest; sys.exit('routerd' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


@pytest.mark.parametrize("bug", QUICK_BUGS)
@pytest.mark.soak
def test_a_planted_bug_is_caught_by_the_checkers_themselves(bug):
    hunt = campaign("--planted", f"--bug={bug}", f"--seeds={len(SEEDS)}")
    assert hunt.returncode == 0
    assert " seeds, at " in hunt.stdout
    assert "audit" not in hunt.stdout


@pytest.mark.soak
def test_a_failure_prints_the_command_that_repeats_it():
    bug = f"--bug={QUICK_BUGS[1]}"
    failed = campaign(bug, "--seeds=60")
    failure, advice = failed.stdout.splitlines()[:2]
    seed = re.fullmatch(r".*make campaign FIRST=(\d+) SEEDS=1 .*", advice)[1]
    assert failed.returncode == 1
    assert campaign(bug, f"--first={seed}", "--seeds=1").stdout.startswith(failure)


def test_a_seed_tells_the_same_story_in_another_process_and_leaves_its_logs(tmp_path):
    printed = campaign("--first=7", "--seeds=1", f"--out={tmp_path}").stdout
    assert f"{run_trial(7).totals['inputs']:,} inputs" in printed
    assert "neighbor_up" in command("logs", tmp_path / "seed-7").stdout
