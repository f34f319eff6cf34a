"""Runs a planned sweep in a folder.

1. A run whose summary is in the folder's journal is not run again. One that crashed is.
2. A run that fails is reported, and the others go on. If it only failed an expectation or the
   audit, its figures still count.
3. However the sweep ends, short of being killed, the tables hold every finished run.
"""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from routerd.errors import InputError
from routerd.lab.pace import Control
from routerd.lab.run import stopping_on_signals
from routerd.results.folder import SWEEP_INDEX, ResultFolder, writing_to, written
from routerd.results.summary import Summary
from routerd.results.sweep.finished import FINISHED_RUNS, FinishedRuns
from routerd.results.sweep.index import Failure, Index
from routerd.results.sweep.tables import TABLES, PointRuns, write_results
from routerd.sweep.job import Workers
from routerd.sweep.plan import SweepPlan
from routerd.sweep.task import Outcome, Task
from routerd.version import VERSION


class SweepRun:
    """A plan, and the outcomes so far in a folder that is held for it."""

    def __init__(self, plan: SweepPlan, folder: Path) -> None:
        self.plan = plan
        self.folder = folder
        self._journal = FinishedRuns(folder)
        self._outcomes: dict[str, Outcome] = dict(self._journal.summaries)
        self.waiting = {key: task for key, task in plan.tasks.items() if key not in self._outcomes}

    def play(self, workers: Workers, on_progress: Callable[[int, int], None]) -> None:
        """Run what is waiting, until it is done or the user interrupts, and write the results."""
        control, total = Control(), len(self.plan.tasks)
        with stopping_on_signals(control):
            try:
                with closing(workers(list(self.waiting.values()))) as batches:
                    for outcomes in batches:
                        if control.stop_at is not None:
                            break  # the signal may have reached the workers too
                        for key, outcome in outcomes.items():
                            self._record(key, outcome)
                        on_progress(total - len(self.waiting), total)
            finally:
                write_results(self.folder, self.index(), self.rows())

    def rows(self) -> list[PointRuns]:
        """Each point, with its finished runs."""
        rows = {str(point): PointRuns(point.labels, {}) for point in self.plan.points}
        for entry in self.plan.entries:
            if isinstance(outcome := self._outcome(entry.task), dict):
                rows[str(entry.point)].runs[entry.seed] = outcome
        return list(rows.values())

    def index(self) -> Index:
        """What `sweep.json` holds. Only a sweep that ran to its end, with results, has plots."""
        plan = self.plan
        has_plots = not self.waiting and any(row.runs for row in self.rows())
        return Index(
            version=VERSION,
            scenario=plan.name,
            keys=list(plan.columns),
            values=plan.columns,
            seeds=list(plan.seeds),
            interrupted=bool(self.waiting),
            plots=plan.plots if has_plots else [],
            failures=self._failures(),
        )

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
def sweeping(plan: SweepPlan, folder: Path) -> Iterator[SweepRun]:
    """Hold a folder for a sweep, its plots included. Of an earlier one, the journal stays."""
    pictures = [name for plot in plan.plots for name in (plot.svg, plot.png)]
    with writing_to(folder):
        if "scenario.yaml" in written(folder):
            raise InputError("this folder holds a run, not a sweep; choose another --out", folder)
        with ResultFolder(
            folder, [FINISHED_RUNS, SWEEP_INDEX, *TABLES, *pictures], keep={FINISHED_RUNS}
        ):
            yield SweepRun(plan, folder)


def _faults(summary: Summary) -> str:
    unmet = (verdict for verdict in summary["expectations"] if not verdict["ok"])
    faults = [f"expected {verdict['expect']}, but found {verdict['found']}" for verdict in unmet]
    return "\n".join(faults + [f"audit: {finding}" for finding in summary["audit_findings"]])
