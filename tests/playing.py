"""Runs scenarios that tests write in YAML."""

import asyncio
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


async def passing(run_of, sources):
    """Play scenarios side by side on the real clock. All must pass, and give their summaries.

    What a scenario expects at a given time is promised only on a host that keeps up. So one that
    says that it fell behind may be played again, but its audit must be clean whatever happens.
    """

    async def until_the_host_keeps_up(source):
        for _ in range(3):
            summary = (await run_of(source).play()).summary
            assert summary["audit_findings"] == []
            if summary["ok"] or not summary["fell_behind"]:
                break
        assert summary["ok"], [verdict for verdict in summary["expectations"] if not verdict["ok"]]
        return summary

    return await asyncio.gather(*map(until_the_host_keeps_up, sources))


def example(name):
    """One of the reference scenarios."""
    return ROOT / "tests" / "examples" / f"{name}.yaml"


def command(*words, **options):
    """Run the command line in a process of its own."""
    line = [sys.executable, "-m", "routerd", *map(str, words)]
    return subprocess.run(line, capture_output=True, text=True, timeout=120, check=False, **options)
