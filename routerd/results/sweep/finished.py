"""The summaries of finished runs, a line each, from which a sweep resumes.

A line is added as soon as its run ends. One that was cut short is passed over.
"""

import json
from contextlib import suppress
from pathlib import Path

from routerd.results.summary import Summary

FINISHED_RUNS = ".journal.jsonl"


class FinishedRuns:
    """The journal in a folder. `summaries` are by their tasks' keys."""

    def __init__(self, folder: Path) -> None:
        self.summaries: dict[str, Summary] = {}
        self._path = folder / FINISHED_RUNS
        self._path.touch()
        with self._path.open("rb") as file:
            for line in file:
                with suppress(ValueError, TypeError):
                    key, summary = json.loads(line)
                    self.summaries[key] = summary

    def add(self, key: str, summary: Summary) -> None:
        """Keep a run. The line break goes first, to end whatever a killed sweep left."""
        self.summaries[key] = summary
        with self._path.open("a", encoding="utf-8") as file:
            file.write("\n" + json.dumps([key, summary]))
