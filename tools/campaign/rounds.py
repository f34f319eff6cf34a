"""Plays a range of seeds, and prints what came of them. Each function gives an exit status."""

import signal
from collections import Counter
from collections.abc import Iterable
from contextlib import nullcontext
from functools import partial
from multiprocessing import Pool
from pathlib import Path

from rich.console import Console
from rich.progress import track

from tools.campaign.moments import Moment
from tools.campaign.planted import BUGS, first_catch, planted
from tools.campaign.trial import Trial, run_trial

_SEEDS_A_TASK = 10
_INTERRUPTED = 130


def play(seeds: range, jobs: int | None, out: Path | None, bug: str | None) -> int:
    """Check every promise, with a bug planted or none."""
    with Pool(jobs, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        trials = pool.imap(partial(_play, out, bug), seeds, _SEEDS_A_TASK)
        console = Console(stderr=True)
        return _report(track(trials, "seeds", len(seeds), console=console, transient=True))


def _play(out: Path | None, bug: str | None, seed: int) -> Trial:
    with planted(bug) if bug else nullcontext():
        return run_trial(seed, out and out / f"seed-{seed}")


def _report(trials: Iterable[Trial]) -> int:
    """Print each failure as it comes, and the totals at the end or at Ctrl-C."""
    totals: Counter[str] = Counter()
    moments: Counter[Moment] = Counter()
    status = 0
    try:
        for trial in trials:
            totals.update(trial.totals, seeds=1, violations=int(trial.violation is not None))
            moments.update(trial.moments)
            if trial.violation is not None:
                status = 1
                print(f"seed {trial.seed}: {trial.violation}")
                print(f"  repeat it with: make campaign FIRST={trial.seed} SEEDS=1 OUT=runs")
    except KeyboardInterrupt:
        status = _INTERRUPTED
    for moment in Moment:
        print(f"{moments[moment]:12,}  {moment}")
    print(", ".join(f"{count:,} {name}" for name, count in totals.items()))
    return status


def hunt(seeds: range, bug: str | None) -> int:
    """Count the seeds that it takes to find each bug, or this one."""
    missed = False
    for name in [bug] if bug else BUGS:
        if trial := first_catch(name, seeds):
            print(f"{name}: found after {seeds.index(trial.seed) + 1:,} seeds, {trial.violation}")
        else:
            print(f"{name}: not found in {len(seeds):,} seeds")
            missed = True
    return int(missed)
