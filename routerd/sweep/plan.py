"""Checks every run of a sweep before any starts.

1. Each file is read once, at the outset, so editing it meanwhile changes nothing.
2. A point that cannot be loaded is a failure, and the others go on.
3. If no point loads, or none of one variant, the input is bad and nothing runs.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from os import PathLike

from msgspec import Struct, structs

from routerd.errors import InputError
from routerd.plugins.loading import current, loading
from routerd.plugins.plugin import Plugin
from routerd.plugins.used import used_by
from routerd.reading.inputs import Inputs
from routerd.reading.nodes import from_python
from routerd.reading.reader import Reader
from routerd.results.sweep.index import VARIANT, Options, PlotLayout
from routerd.scenario.grammar import SCENARIO
from routerd.scenario.load import load_scenario
from routerd.scenario.schema import Scenario
from routerd.scenario.sweep import Sweep
from routerd.sweep.axes import Axis, at_least_one, joined
from routerd.sweep.baseline import find_baseline, pair_up
from routerd.sweep.grid import Grid, Point
from routerd.sweep.layout import check_labels, lay_out
from routerd.sweep.meaning import understood
from routerd.sweep.task import Task, TaskMaker

MAX_RUNS = 100_000

_ALWAYS = {"runtime": "virtual", "log": "off"}
_USUAL = Options()

Source = str | PathLike[str] | Mapping[str, object]


class PlannedRun(Struct, frozen=True):
    """One point with one seed. In place of a task it may have the reason why there is none."""

    point: Point
    seed: int
    task: Task | str


class SweepPlan:
    """All that a sweep will run. `on_progress` hears how many runs are checked, out of how many.

    A replay gives the scenario's first `name`, and the `first_names` of the copies that it names.
    """

    def __init__(
        self,
        source: Source,
        flags: Sequence[Axis] = (),
        fixed: Mapping[str, object] = {},
        options: Options = _USUAL,
        on_progress: Callable[[int, int], None] = lambda *_: None,
        *,
        name: str | None = None,
        first_names: Mapping[str, str] = {},
    ) -> None:
        self.source, self.flags, self.first_names = source, flags, first_names
        self.fixed = {str(key): from_python(value, f"--set {key}") for key, value in fixed.items()}
        self.options = options = _checked(options)
        self.inputs = Inputs()
        self._plugins = current()
        with self.inputs.in_use(), loading(self._plugins):
            base = self._base = load_as_swept(source, self.fixed)
        block = base.sweep or Sweep()
        grid = Grid(block, flags, self.fixed, first_names)
        self.name, self.encoding = name or base.name, base.encoding
        self.link_defaults, self.units = base.link_defaults, base.units
        self.seeds = _seeds(grid.seeds, options, base.seed, block.seeds)
        """Those that every point starts with."""
        if (count := len(grid) * len(self.seeds)) > MAX_RUNS:
            raise InputError(
                f"the sweep has {count:,} runs, which is over the limit of {MAX_RUNS:,};"
                " vary less, or use fewer seeds"
            )
        self.max_seeds = max(len(self.seeds), min(block.max_seeds, MAX_RUNS // len(grid)))
        self.labels = dict(block.labels) | options.labels
        check_labels(self.labels, grid.known)
        self.points = list(grid)
        self.columns: dict[str, dict[str, str]] = {}
        """Each varied key's values as written, and each as it was understood: `5` may be `5s`."""
        self.notes: dict[str, None] = {}
        self.entries: list[PlannedRun] = []
        """Seed by seed, so that a sweep that is cut short still covers every point."""
        self._tasks = TaskMaker()
        self._understood: set[tuple[str, str]] = set()
        for seed in self.seeds:
            for point in self.points:
                self.add(point, seed)
                on_progress(len(self.entries), count)
            if seed == self.seeds[0]:
                self._refuse_hopeless()
        self.plots: list[PlotLayout] = lay_out(block.plots, self.columns, grid.known)
        self.baseline: str | None = None
        self.pairs: list[tuple[Point, Point]] = []
        if options.baseline is not None:
            key, text = find_baseline(options.baseline, self.columns)
            self.baseline, self.pairs = f"{key}={text}", pair_up(self.points, key, text)

    @property
    def tasks(self) -> dict[str, Task]:
        """The distinct runs, by key."""
        return {e.task.key: e.task for e in self.entries if isinstance(e.task, Task)}

    @property
    def plugins(self) -> list[Plugin]:
        """Each that a run uses, and the scenario's own, without which it cannot be read."""
        scenarios = (self._base, *(task.scenario for task in self.tasks.values()))
        return list(dict.fromkeys(plugin for each in scenarios for plugin in used_by(each)))

    def add(self, point: Point, seed: int) -> None:
        """Plan one more run."""
        with self.inputs.in_use(), loading(self._plugins):
            self.entries.append(PlannedRun(point, seed, self._load(point, seed)))

    def _load(self, point: Point, seed: int) -> Task | str:
        for key, text in point.labels.items():
            self.columns.setdefault(key, {}).setdefault(text, text)
        try:
            scenario = load_as_swept(self.source, {**point.overrides, "seed": seed})
        except InputError as error:
            return str(error)
        self.notes |= dict.fromkeys(scenario.notes)
        for key, text in point.labels.items() - self._understood:
            self._understood.add((key, text))
            self.columns[key][text] = understood(scenario, joined(key)[0], text)
        return self._tasks.make(scenario)

    def _refuse_hopeless(self) -> None:
        """Rule 3."""
        by_variant: dict[str | None, list[Task | str]] = {}
        for entry in self.entries:
            by_variant.setdefault(entry.point.labels.get(VARIANT), []).append(entry.task)
        hopeless = (t for t in by_variant.values() if not any(isinstance(x, Task) for x in t))
        _refuse(chain.from_iterable(hopeless))


def load_as_swept(source: Source, overrides: Mapping[str, object]) -> Scenario:
    """The scenario as a sweep runs it: in virtual time, with no logs."""
    return load_scenario(source, {**overrides, **_ALWAYS})


def check_points(source: str, fixed: Mapping[str, object]) -> None:
    """Raise if any point of a scenario's own sweep cannot be loaded."""
    _refuse(entry.task for entry in SweepPlan(source, fixed=fixed).entries)


def _refuse(tasks: Iterable[Task | str]) -> None:
    """Raise with the mistakes of those that are not tasks. Points often share a mistake."""
    lines = [line for task in tasks if isinstance(task, str) for line in task.split("\n")]
    if lines:
        raise InputError("\n".join(dict.fromkeys(lines)))


def _checked(options: Options) -> Options:
    if options.seeds is None:
        return options
    return structs.replace(options, seeds=at_least_one("--seeds", options.seeds))


def _seeds(named: Axis | None, options: Options, first: int, usual: int) -> Sequence[int]:
    if named is None:
        return range(first, first + min(options.seeds or usual, 2**31))
    if options.seeds is not None or options.precision is not None:
        flag = "--precision" if options.seeds is None else "--seeds"
        raise InputError(f"seed is varied, and {flag} is given too; keep one of them")
    with Reader() as reader:
        syntax = SCENARIO.fields["seed"].syntax
        return list(dict.fromkeys(syntax.read(node, reader) for node in named.values.values()))
