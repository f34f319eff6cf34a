"""`python -m campaign`, which `make campaign` and `make planted` run."""

import sys
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterable
from functools import partial
from multiprocessing import Pool
from pathlib import Path

from rich.console import Console
from rich.progress import track

from campaign.moments import Moment
from campaign.planted import BUGS, first_catch
from campaign.trial import Trial, run_trial

_SEEDS_A_TASK = 10


def main() -> int:
    """Run the command line, and return the exit status."""
    parser = ArgumentParser("python -m campaign", description="Play seeded faults, and check.")
    parser.add_argument("--seeds", type=_count, default=1_000, help="how many seeds to play")
    parser.add_argument("--first", type=int, default=1, help="the seed to start from")
    parser.add_argument("--jobs", type=_count, help="processes; by default, one for each core")
    parser.add_argument("--out", type=Path, help="write each seed's result folder in this one")
    parser.add_argument("--planted", action="store_true", help="hunt each planted bug instead")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.seeds)
    if options.planted:
        return _hunt(seeds)
    with Pool(options.jobs) as pool:
        trials = pool.imap(partial(_play, options.out), seeds, _SEEDS_A_TASK)
        console = Console(stderr=True)
        return _report(track(trials, "seeds", len(seeds), console=console, transient=True))


def _count(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def _play(out: Path | None, seed: int) -> Trial:
    return run_trial(seed, out and out / f"seed-{seed}")


def _report(trials: Iterable[Trial]) -> int:
    totals: Counter[str] = Counter()
    moments: Counter[Moment] = Counter()
    for trial in trials:
        totals.update(trial.totals, seeds=1, violations=int(trial.violation is not None))
        moments.update(trial.moments)
        if trial.violation is not None:
            print(f"seed {trial.seed}: {trial.violation}")
            print(f"  replay it with: make campaign FIRST={trial.seed} SEEDS=1 OUT=runs")
    for moment in Moment:
        print(f"{moments[moment]:12,}  {moment}")
    print(", ".join(f"{count:,} {name}" for name, count in totals.items()))
    return int(totals["violations"] > 0)


def _hunt(seeds: range) -> int:
    missed = False
    for bug in BUGS:
        if trial := first_catch(bug, seeds):
            print(f"{bug}: found after {seeds.index(trial.seed) + 1:,} seeds, {trial.violation}")
        else:
            print(f"{bug}: not found in {len(seeds):,} seeds")
            missed = True
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
