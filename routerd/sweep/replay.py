"""Plans a sweep again from its folder, and compares the fingerprints of its runs."""

import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from msgspec import Struct

from routerd.errors import InputError
from routerd.reading.nodes import from_python
from routerd.reading.text import read_text
from routerd.results.folder import SWEEP_INDEX
from routerd.results.sweep.index import read_index
from routerd.results.sweep.records import PointRuns
from routerd.results.sweep.tables import read_fingerprints
from routerd.sweep.axes import Axis
from routerd.sweep.plan import SweepPlan


class Change(Struct, frozen=True):
    """A run whose fingerprint differs. `now` is None if it gave no result."""

    point: dict[str, str]
    seed: int
    then: str
    now: str | None


class Replay:
    """A sweep that was run before."""

    def __init__(self, folder: Path) -> None:
        if not (folder / SWEEP_INDEX).exists():
            cause = "this is a sweep that is going on, or was killed; let its command finish first"
            raise InputError(cause, folder)
        self.index = read_index(folder)
        if self.index.settings is None:
            raise InputError(
                f"this is a sweep of routerd {self.index.version}, which kept neither its scenario"
                " nor its settings; repeat its command with another --out, and compare the"
                " fingerprints in runs.csv",
                folder,
            )
        self.fingerprints = read_fingerprints(folder, self.index)
        if not self.fingerprints:
            raise InputError("this is a sweep with no finished run to compare with", folder)
        self._folder = folder.absolute()
        self._settings = self.index.settings

    def plan(self, on_progress: Callable[[int, int], None]) -> SweepPlan:
        """The same points and seeds, from the folder's copies."""
        settings = self._settings
        flags = [
            Axis(key, {t: from_python(self._found(v), f"--vary {key}") for t, v in values.items()})
            for key, values in settings.vary.items()
        ]
        first_names = settings.files | {self._found(n): was for n, was in settings.files.items()}
        return SweepPlan(
            self._scenario(),
            flags,
            self._found(settings.fixed),
            settings.options,
            on_progress,
            name=self.index.scenario,
            first_names=first_names,
        )

    def changes(self, rows: Iterable[PointRuns]) -> list[Change]:
        """Each run that had a fingerprint, and has another in these rows."""
        now = {
            (frozenset(row.labels.items()), seed): summary["fingerprint"]
            for row in rows
            for seed, summary in row.runs.items()
        }
        runs = (
            Change(point, seed, then, now.get((frozenset(point.items()), seed)))
            for point, seed, then in self.fingerprints
        )
        return [run for run in runs if run.then != run.now]

    def _scenario(self) -> Path | dict[str, object]:
        path = self._folder / self._settings.scenario
        if not self._settings.is_json:
            return path
        text = read_text(path)
        try:
            return dict(self._found(json.loads(text)))
        except (ValueError, TypeError, RecursionError) as error:
            raise InputError(f"this file is damaged: {error}", path) from None

    def _found(self, value: Any) -> Any:
        """The value with the whole path of each copy, so that it is found from anywhere."""
        if isinstance(value, dict):
            return {key: self._found(child) for key, child in value.items()}
        if isinstance(value, list):
            return [self._found(child) for child in value]
        is_copy = isinstance(value, str) and value in self._settings.files
        return str(self._folder / value) if is_copy else value
