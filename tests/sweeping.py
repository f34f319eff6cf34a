"""Runs small sweeps, in this process or as the command."""

import csv
from functools import partial
from textwrap import dedent

from routerd.results.sweep.index import Options
from routerd.sweep.axes import parse_axis
from routerd.sweep.local import play_here
from routerd.sweep.plan import SweepPlan
from routerd.sweep.run import sweeping

SMALL = """\
topology: ring:4
link_defaults: {capacity: 10Mbps}
duration: 10s
adjacency: {hello: off}
traffic:
  - {rate: 10/s, bandwidth: 2Mbps, hold: {exponential: 3s}}
"""
ENDLESS = "duration=10s,1000h"


def scenario_file(folder, more="", text=SMALL):
    path = folder / "small.yaml"
    path.write_text(text + dedent(more))
    return str(path)


def plan(source, *flags, fixed=None, **options):
    return SweepPlan(source, [parse_axis(flag) for flag in flags], fixed or {}, Options(**options))


def sweep(planned, out, workers=None):
    """Run a plan, without plots. Gives `sweep.json`, and how many runs were not yet done."""
    with sweeping(planned, out) as run:
        fresh = len(run.waiting)
        run.play(workers or partial(play_here, 2), lambda *_: None)
        return run.index(), fresh


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def has_finished_a_run(out):
    journal = out / ".journal.jsonl"
    return journal.exists() and journal.read_text().endswith("]")
