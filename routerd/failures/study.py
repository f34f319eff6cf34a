"""Plays every single failure of a scenario, and writes the folder.

1. A failure that cannot be played is reported, with no figures, and the others go on.
2. However the study ends, short of being killed, the folder holds every finished failure.
3. The files do not depend on where the failures were played, or in what order they finished.
"""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from msgspec.structs import replace

from routerd.errors import InputError
from routerd.failures.damage import intact_figures, intact_routes
from routerd.failures.intact import Intact
from routerd.failures.jobs import Batch, Outcomes, Single, batches, singles
from routerd.failures.kinds import Failure, choose_kinds, single_failures
from routerd.failures.rerun import overrides, pinned
from routerd.lab.pace import Control
from routerd.plugins.used import used_by
from routerd.results.failures import (
    FILES,
    FailureIndex,
    FailureRoutes,
    FailureRow,
    Outcome,
    badness,
    write_failures,
)
from routerd.results.folder import ResultFolder, is_sweep, refuse_foreign, writing_to
from routerd.results.plugins import plugin_files, write_files
from routerd.scenario.save import save_scenario, saved_files
from routerd.scenario.schema import Scenario
from routerd.sweep.job import Workers
from routerd.text import plural
from routerd.units import SECOND, parse_duration
from routerd.version import VERSION


class Study:
    """Making it checks the flags, but plays nothing and writes nothing."""

    def __init__(self, scenario: Scenario, fail: str | None, settle: str | None) -> None:
        self._notes: list[str] = []
        self._kinds = choose_kinds(fail, scenario, self._notes)
        self._settle = 2 * scenario.signalling.retry if settle is None else _time(settle)
        self._scenario = pinned(scenario)
        self._outcomes: dict[Failure, Outcome] = {}
        self._plugins = plugin_files(used_by(scenario))
        self._files = [*saved_files(self._scenario), *self._plugins, *FILES]

    def check_folder(self, folder: Path, page: str) -> None:
        """Refuse at once a folder in which the results, or their page, would cost something."""
        with writing_to(folder):
            refuse_foreign(folder, [*self._files, page])
            if is_sweep(folder):
                raise InputError("this folder holds a sweep; choose another --out", folder)

    def settle(self, control: Control) -> None:
        """Play the intact network. It raises `StoppedError` if the user interrupts."""
        self._intact = intact = Intact(self._scenario, control)
        lab = intact.lab
        self._failures = single_failures(self._kinds, lab.network, lab.now, self._notes)
        if any(0 < each.loss < 1 for each in lab.network.impairments.values()):
            cause = "the scenario leaves links lossy, and one may go down by chance"
            self._notes.append(f"{cause}; such a change is counted as the failure's doing")
        if unmet := sum(not each["ok"] for each in intact.timeline.findings.verdicts.values()):
            count = plural(unmet, "expectation")
            self._notes.append(f"{count} of the scenario failed; `routerd run` shows which")

    def play(
        self,
        folder: Path,
        workers: Workers,
        is_cluster: bool,
        control: Control,
        on_progress: Callable[[int, int], None],
    ) -> FailureIndex:
        """Play the failures, until they are done or the control is stopped."""
        jobs: dict[str, Single | Batch] = {job.key: job for job in self._jobs(is_cluster)}
        with writing_to(folder), ResultFolder(folder, self._files):
            save_scenario(self._scenario, folder)
            write_files(folder, self._plugins)
            try:
                with closing(workers(jobs.values())) as finished:
                    for outcomes in finished:
                        is_stopped = control.stop_at is not None
                        for key, own in outcomes.items():
                            if not (is_stopped and isinstance(own, str)):  # the signal's doing
                                self._record(jobs[key].failures, own)
                        if is_stopped:
                            break
                        on_progress(len(self._outcomes), len(self._failures))
            finally:
                index = self._write(folder)
        return index

    def _jobs(self, is_cluster: bool) -> list[Single] | list[Batch]:
        if is_cluster:
            return batches(self._failures, self._settle, self._scenario, self._intact.digest)
        return singles(self._failures, self._settle, self._intact)

    def _record(self, failures: tuple[Failure, ...], outcomes: Outcomes | str) -> None:
        each = [outcomes] * len(failures) if isinstance(outcomes, str) else outcomes
        for failure, outcome in zip(failures, each, strict=True):
            if isinstance(outcome, str):
                row = FailureRow(kind=failure.kind, name=failure.name, error=outcome)
                outcome = Outcome(row, FailureRoutes())
            keys = overrides(self._scenario, failure.event, self._settle)
            self._outcomes[failure] = replace(outcome, row=replace(outcome.row, overrides=keys))

    def _write(self, folder: Path) -> FailureIndex:
        intact, lab = self._intact, self._intact.lab
        outcomes = [self._outcomes[each] for each in self._failures if each in self._outcomes]
        outcomes.sort(key=lambda outcome: badness(outcome.row), reverse=True)
        interrupted = len(outcomes) < len(self._failures)
        index = FailureIndex(
            ok=not interrupted and all(outcome.row.ok for outcome in outcomes),
            interrupted=interrupted,
            version=VERSION,
            scenario=self._scenario.name,
            seed=self._scenario.seed,
            routers=len(lab.numbering.names),
            links=len(lab.numbering.links) // 2,
            failed_at=lab.now / SECOND,
            settle=self._settle / SECOND,
            planned=len(self._failures),
            notes=self._notes,
            intact=intact_figures(lab, intact.standing, intact.timeline.has_settled),
            failures=[outcome.row for outcome in outcomes],
        )
        routes = [outcome.routes for outcome in outcomes]
        write_failures(folder, lab.numbering, index, intact_routes(lab, intact.standing), routes)
        return index


def _time(text: str) -> int:
    try:
        time = parse_duration(text)
    except ValueError as error:
        raise InputError(f"--settle: {error}") from None
    if not time:
        raise InputError("--settle must be longer than 0, such as 60s")
    return time
