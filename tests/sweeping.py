"""Runs small sweeps, in this process or as the command."""

import csv
import signal
import subprocess
import sys
from contextlib import contextmanager
from functools import partial
from textwrap import dedent

from routerd.lab.sweep.axes import parse_axis
from routerd.lab.sweep.local import play_here
from routerd.lab.sweep.plan import Plan
from routerd.lab.sweep.run import sweeping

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


def plan(source, *flags, **options):
    return Plan(source, [parse_axis(flag) for flag in flags], **options)


def sweep(planned, out, workers=None):
    """Run a plan, without plots. Gives `sweep.json`, and how many runs were not yet done."""
    with sweeping(planned, out) as run:
        fresh = len(run.waiting)
        run.play(workers or partial(play_here, 2), lambda *_: None)
        return run.index(), fresh


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@contextmanager
def start(*words, **options):
    """Start a module as a terminal's shell does, and end it even if the test fails.

    Tests that run as a script's background job ignore Ctrl-C, and a child would inherit that.
    """
    line = [sys.executable, "-m", *map(str, words)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(line, start_new_session=True, preexec_fn=heed, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def has_finished_a_run(out):
    journal = out / ".journal.jsonl"
    return journal.exists() and journal.read_text().endswith("]")
