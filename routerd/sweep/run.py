"""Runs a planned sweep in a folder.

1. A run whose summary is in the folder's journal is not run again. One that crashed is.
2. A run that fails is reported, and the others go on. If it only failed an expectation or the
   audit, its figures still count.
3. However the sweep ends, short of being killed, the tables hold every finished run.
4. Under `--precision`, seeds are added in rounds, each once all the runs before it have ended.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from statistics import fmean

from msgspec import structs

from routerd.errors import InputError
from routerd.lab.pace import Control
from routerd.lab.run import stopping_on_signals
from routerd.results.folder import SWEEP_INDEX, ResultFolder, is_sweep, writing_to, written
from routerd.results.plugins import plugin_files, write_files
from routerd.results.summary import Summary
from routerd.results.sweep.finished import FINISHED_RUNS, FinishedRuns
from routerd.results.sweep.index import Failure, Index, Miss, Precision, Settings
from routerd.results.sweep.records import Pair, PointRuns
from routerd.results.sweep.tables import DIFFERENCES, TABLES, write_results
from routerd.sweep.copies import Copies
from routerd.sweep.job import Workers
from routerd.sweep.layout import titled
from routerd.sweep.plan import SweepPlan
from routerd.sweep.precision import is_precise, reached, seeds_wanted
from routerd.sweep.task import Outcome, Task
from routerd.version import VERSION


class SweepRun:
    """A plan, and the outcomes so far in a folder that is held for it."""

    def __init__(self, plan: SweepPlan, folder: Path, settings: Settings) -> None:
        self.plan = plan
        self.folder = folder
        self.waiting: dict[str, Task] = {}
        self._settings = settings
        self._journal = FinishedRuns(folder)
        self._outcomes: dict[str, Outcome] = dict(self._journal.summaries)
        self._find_waiting()

    def play(self, workers: Workers, on_progress: Callable[[int, int], None]) -> None:
        """Run what is waiting, until it is done or the user interrupts, and write the results."""
        control = Control()
        with stopping_on_signals(control):
            try:
                while self.waiting and control.stop_at is None:
                    self._play_round(workers, control, on_progress)
                    if self.waiting:
                        break
                    self._find_waiting()
            finally:
                write_results(self.folder, self.index(), self.rows(), self.pairs())

    def draw_plots(self) -> None:
        """Draw the plots of a sweep that has been played, if it has any."""
        if self.index().plots:
            from routerd.report.plots import draw_plots

            draw_plots(self.folder)

    def rows(self) -> list[PointRuns]:
        """Each point, with its finished runs."""
        rows = {str(point): PointRuns(point.labels, {}) for point in self.plan.points}
        for entry in self.plan.entries:
            if isinstance(outcome := self._outcome(entry.task), dict):
                rows[str(entry.point)].runs[entry.seed] = outcome
        return list(rows.values())

    def pairs(self) -> list[Pair]:
        """Each point that is compared with the baseline, and the baseline's point for it."""
        rows = dict(zip(map(str, self.plan.points), self.rows(), strict=True))
        return [(rows[str(point)], rows[str(base)]) for point, base in self.plan.pairs]

    def index(self) -> Index:
        """What `sweep.json` holds. Only a sweep that ran to its end, with results, has plots."""
        plan = self.plan
        index = Index(
            version=VERSION,
            scenario=plan.name,
            keys=list(plan.columns),
            values=plan.columns,
            seeds=list(dict.fromkeys(entry.seed for entry in plan.entries)),
            interrupted=bool(self.waiting),
            plots=[],
            failures=self._failures(),
            labels=plan.labels,
            baseline=plan.baseline,
            precision=self._precision(),
            settings=self._settings,
        )
        if self.waiting or not any(row.runs for row in self.rows()):
            return index
        return structs.replace(index, plots=[titled(plot, index) for plot in plan.plots])

    def _play_round(
        self, workers: Workers, control: Control, on_progress: Callable[[int, int], None]
    ) -> None:
        total = len(self.plan.tasks)
        with closing(workers(list(self.waiting.values()))) as batches:
            for outcomes in batches:
                if control.stop_at is not None:
                    break  # the signal may have reached the workers too
                for key, outcome in outcomes.items():
                    self._record(key, outcome)
                on_progress(total - len(self.waiting), total)

    def _find_waiting(self) -> None:
        """Rule 4."""
        while True:
            self.waiting = {k: t for k, t in self.plan.tasks.items() if k not in self._outcomes}
            if self.waiting or not self._add_seeds():
                return

    def _add_seeds(self) -> bool:
        plan, before = self.plan, len(self.plan.entries)
        if (target := plan.options.precision) is None:
            return False
        counts = Counter(str(entry.point) for entry in plan.entries)
        for point, row in zip(plan.points, self.rows(), strict=True):
            if row.runs:
                seeds = counts[str(point)]
                wanted = min(plan.max_seeds, seeds_wanted(_blocking(row), seeds, target))
                for number in range(seeds, wanted):
                    plan.add(point, plan.seeds[0] + number)
        return len(plan.entries) > before

    def _precision(self) -> Precision | None:
        if (target := self.plan.options.precision) is None:
            return None
        missed = [
            Miss(row.labels, len(samples), fmean(samples) if samples else None, reached(samples))
            for row in self.rows()
            if not is_precise(samples := _blocking(row), target)
        ]
        return Precision(target, self.plan.max_seeds, missed)

    def _record(self, key: str, outcome: Outcome) -> None:
        del self.waiting[key]
        self._outcomes[key] = outcome
        if isinstance(outcome, dict):
            self._journal.add(key, outcome)

    def _outcome(self, task: Task | str) -> Outcome | None:
        return task if isinstance(task, str) else self._outcomes.get(task.key)

    def _failures(self) -> list[Failure]:
        failures: dict[tuple[str, str], Failure] = {}
        for entry in self.plan.entries:
            outcome = self._outcome(entry.task)
            if error := _faults(outcome) if isinstance(outcome, dict) else outcome:
                blank = Failure(entry.point.labels, [], error)
                failures.setdefault((str(entry.point), error), blank).seeds.append(entry.seed)
        return list(failures.values())


@contextmanager
def sweeping(plan: SweepPlan, folder: Path, *, afresh: bool = False) -> Iterator[SweepRun]:
    """Hold a folder for a sweep, its plots included. Of an earlier one, the journal may stay."""
    names = [FINISHED_RUNS, SWEEP_INDEX, *TABLES, *([DIFFERENCES] if plan.baseline else [])]
    names += [name for plot in plan.plots for name in (plot.svg, plot.png, plot.pdf)]
    with writing_to(folder):
        if "scenario.yaml" in written(folder) and not is_sweep(folder):
            raise InputError("this folder holds a run, not a sweep; choose another --out", folder)
        copies = Copies(plan, folder)
        files = copies.files | plugin_files(plan.plugins)
        with ResultFolder(folder, [*names, *files], keep=() if afresh else {FINISHED_RUNS}):
            write_files(folder, files)
            yield SweepRun(plan, folder, copies.settings)


def _blocking(row: PointRuns) -> list[float]:
    return list(row.samples("blocking").values())


def _faults(summary: Summary) -> str:
    unmet = (verdict for verdict in summary["expectations"] if not verdict["ok"])
    faults = [f"expected {verdict['expect']}, but found {verdict['found']}" for verdict in unmet]
    return "\n".join(faults + [f"audit: {finding}" for finding in summary["audit_findings"]])
