"""Checks every run of a sweep before any starts.

1. Each run's scenario is loaded at the outset, so editing a file meanwhile changes nothing.
2. A point that cannot be loaded is a failure, and the others go on.
3. If no point loads, or none of one variant, the input is bad and nothing runs.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

from msgspec import Struct

from routerd.errors import InputError
from routerd.reading.reader import Reader
from routerd.results.sweep.index import VARIANT, PlotLayout
from routerd.scenario.grammar import SCENARIO
from routerd.scenario.load import load_scenario
from routerd.scenario.schema import Scenario
from routerd.scenario.sweep import Sweep
from routerd.sweep.axes import Axis, joined
from routerd.sweep.grid import Grid, Point
from routerd.sweep.layout import lay_out
from routerd.sweep.task import Task, TaskMaker

MAX_RUNS = 100_000

_ALWAYS = {"runtime": "virtual", "log": "off"}


class PlannedRun(Struct, frozen=True):
    """One point with one seed. In place of a task it may have the reason why there is none."""

    point: Point
    seed: int
    task: Task | str


class SweepPlan:
    """All that a sweep will run. `on_progress` hears how many runs are checked, out of how many."""

    def __init__(
        self,
        source: str,
        flags: Sequence[Axis] = (),
        fixed: Mapping[str, object] = {},
        seeds: int | None = None,
        on_progress: Callable[[int, int], None] = lambda *_: None,
    ) -> None:
        base = load_scenario(source, {**fixed, **_ALWAYS})
        block = base.sweep or Sweep()
        grid = Grid(block, flags, fixed)
        self.name = base.name
        self.seeds = _seeds(grid.seeds, seeds, base.seed, block.seeds)
        if (count := len(grid) * len(self.seeds)) > MAX_RUNS:
            raise InputError(
                f"the sweep has {count:,} runs, which is over the limit of {MAX_RUNS:,};"
                " vary less, or use fewer seeds"
            )
        self.points = list(grid)
        self.columns: dict[str, dict[str, str]] = {}
        """Each varied key's values as written, and each as it was understood: `5` may be `5s`."""
        self.notes: dict[str, None] = {}
        self.entries: list[PlannedRun] = []
        """Seed by seed, so that a sweep that is cut short still covers every point."""
        self._source = source
        self._tasks = TaskMaker()
        for seed in self.seeds:
            for point in self.points:
                self.entries.append(PlannedRun(point, seed, self._load(point, seed)))
                on_progress(len(self.entries), count)
            if seed == self.seeds[0]:
                self._refuse_hopeless()
        self.plots: list[PlotLayout] = lay_out(block.plots, self.columns, grid.known)

    @property
    def tasks(self) -> dict[str, Task]:
        """The distinct runs, by key."""
        return {e.task.key: e.task for e in self.entries if isinstance(e.task, Task)}

    def _load(self, point: Point, seed: int) -> Task | str:
        for key, text in point.labels.items():
            self.columns.setdefault(key, {}).setdefault(text, text)
        try:
            scenario = load_scenario(self._source, {**point.overrides, **_ALWAYS, "seed": seed})
        except InputError as error:
            return str(error)
        self.notes |= dict.fromkeys(scenario.notes)
        for key, text in point.labels.items():
            if self.columns[key][text] == text and text[0].isdigit():
                self.columns[key][text] = _understood(scenario, key) or text
        return self._tasks.make(scenario)

    def _refuse_hopeless(self) -> None:
        """Rule 3."""
        by_variant: dict[str | None, list[Task | str]] = {}
        for entry in self.entries:
            by_variant.setdefault(entry.point.labels.get(VARIANT), []).append(entry.task)
        hopeless = (t for t in by_variant.values() if not any(isinstance(x, Task) for x in t))
        _refuse(chain.from_iterable(hopeless))


def check_points(source: str, fixed: Mapping[str, object]) -> None:
    """Raise if any point of a scenario's own sweep cannot be loaded."""
    _refuse(entry.task for entry in SweepPlan(source, fixed=fixed).entries)


def _refuse(tasks: Iterable[Task | str]) -> None:
    """Raise with the mistakes of those that are not tasks. Points often share a mistake."""
    lines = [line for task in tasks if isinstance(task, str) for line in task.split("\n")]
    if lines:
        raise InputError("\n".join(dict.fromkeys(lines)))


def _seeds(named: Axis | None, asked: int | None, first: int, usual: int) -> Sequence[int]:
    if asked is not None and asked < 1:
        raise InputError(f"--seeds must be 1 or more, not {asked}")
    if named is None:
        return range(first, first + min(asked or usual, 2**31))
    if asked is not None:
        raise InputError("seed is varied, and --seeds is given too; keep one of them")
    with Reader() as reader:
        syntax = SCENARIO.fields["seed"].syntax
        return list(dict.fromkeys(syntax.read(node, reader) for node in named.values.values()))


def _understood(scenario: Scenario, key: str) -> str | None:
    """A scalar's value as `scenario.yaml` would hold it, which is with its unit."""
    first, *steps = joined(key)[0].split(".")
    with suppress(LookupError, TypeError, ValueError):
        field = SCENARIO.fields[first]
        value: Any = field.syntax.write(getattr(scenario, field.attribute))
        for step in steps:
            value = value[int(step) if isinstance(value, list) else step]
        if isinstance(value, str):
            return value
    return None
