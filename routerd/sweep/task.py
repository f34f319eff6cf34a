"""One run, in a form that any machine can play.

A task's key is a digest of all that decides its figures: the scenario with its topology and
recorded calls, and the code. A result is reused only under the same key.
"""

from typing import TypeVar, cast

from msgspec import Struct, structs

from routerd.digest import code_digest, digest
from routerd.lab.pace import Control
from routerd.lab.run import Run
from routerd.results.summary import Summary
from routerd.scenario.schema import Scenario

PartT = TypeVar("PartT")

Outcome = Summary | str
"""A run's summary, or why it has none."""


class Task(Struct, frozen=True):
    """The job of running a scenario that names no file."""

    key: str
    scenario: Scenario

    def play(self, control: Control | None) -> Summary:
        """Run it."""
        return Run(self.scenario, control=control).measure()


class TaskMaker:
    """Makes tasks that share one copy of each topology and each stream, which may be large."""

    def __init__(self) -> None:
        self._code = code_digest()
        self._parts: dict[object, tuple[object, str]] = {}

    def make(self, scenario: Scenario) -> Task:
        """The task for a scenario. Its name, notes, comment and `sweep:` block do not count."""
        topology, network = self._shared(structs.replace(scenario.topology, notes=()))
        streams = [self._shared(stream) for stream in scenario.traffic]
        bare = structs.replace(scenario, name="", notes=(), about="", sweep=None)
        outline = structs.replace(bare, topology=network, traffic=[text for _, text in streams])
        whole = structs.replace(bare, topology=topology, traffic=tuple(s for s, _ in streams))
        return Task(digest((self._code, outline)), whole)

    def _shared(self, part: PartT) -> tuple[PartT, str]:
        if part not in self._parts:
            self._parts[part] = part, digest(part)
        return cast(tuple[PartT, str], self._parts[part])
