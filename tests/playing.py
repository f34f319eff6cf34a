"""Runs scenarios that tests write in YAML."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import dedent

from routerd.lab.run import Run
from routerd.results.logs import Logs
from routerd.scenario.load import load_scenario

ROOT = Path(__file__).parent.parent


def scenario_of(text, **overrides):
    """Virtual unless it says otherwise. In an override's name, `__` stands for a dot."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "test.yaml")
        path.write_text(dedent(text))
        keys = {key.replace("__", "."): value for key, value in overrides.items()}
        return load_scenario(path, {"runtime": "virtual", **keys})


class Played:
    """A finished run, with its logs read into memory."""

    def __init__(self, run):
        with TemporaryDirectory() as folder:
            result = run.complete(Path(folder))
            self.summary = result.summary
            self.calls = {call["id"]: call for call in result.calls}
            self.log = list(Logs(Path(folder)).events())

    def events(self, kind, **fields):
        """The events of one kind from time 0 on, that have these fields."""
        return [
            event
            for event in self.log
            if event.event == kind
            and event.t >= self.summary["ready_at"]
            and all(getattr(event, name) == value for name, value in fields.items())
        ]

    def times(self, kind, **fields):
        """The scenario's times of those events."""
        return [round(e.t - self.summary["ready_at"], 6) for e in self.events(kind, **fields)]


def play(text, through_codec=False, **overrides):
    """Run a scenario whose expectations and audit must hold."""
    played = Played(Run(scenario_of(text, **overrides), through_codec=through_codec))
    assert [verdict for verdict in played.summary["expectations"] if not verdict["ok"]] == []
    assert played.summary["audit_findings"] == []
    return played


async def step_by_step(source, runtime, scratch=None, **options):
    """Do a scenario's events, each once the network is at rest, and say what became of its calls.

    No step waits for a time, so the answer is the same on a host of any speed.
    """
    timeless = {"adjacency": {"hello": "1h", "dead": "4h"}, "flooding.hold_down": 0}
    run = Run(load_scenario(source, {"runtime": runtime, **timeless}), **options)
    run.lab.runtime.scratch = scratch
    events, run.lab.events = [event for event in run.lab.events if not event.expect], ()

    async def steps():
        for event in events:
            await run.lab.apply(event)
            assert await run.pace.rest(run.pace.patience)

    run.timeline.at(0, steps)
    result = await run.play()
    assert (result.summary["ok"], result.summary["died_unasked"]) == (True, [])
    assert result.summary["rejected"].keys() <= {"replayed"}  # meant for a restarted router's past
    assert result.calls
    return {call["id"]: (call["state"], call["route"], call["attempts"]) for call in result.calls}


async def assert_same_as_in_virtual_time(source, runtime, scratch=None):
    assert await step_by_step(source, runtime, scratch) == await step_by_step(source, "virtual")


def example(name):
    """One of the reference scenarios."""
    return ROOT / "tests" / "examples" / f"{name}.yaml"


def command(*words, **options):
    """Run the command line in a process of its own."""
    line = [sys.executable, "-m", "routerd", *map(str, words)]
    return subprocess.run(line, capture_output=True, text=True, timeout=120, check=False, **options)


def shell(lines, cwd):
    """Run commands as they would be typed."""
    aliases = 'python() { "$PYTHON" "$@"; }; routerd() { python -m routerd "$@"; }'
    return subprocess.run(
        ["sh", "-ec", f"{aliases}\n{lines}"],
        cwd=cwd,
        env=os.environ | {"PYTHON": sys.executable},
        capture_output=True,
        text=True,
        check=False,
    )
