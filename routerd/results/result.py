"""A run's result, as Python callers get it."""

import io
from functools import cached_property
from pathlib import Path
from typing import Any

from routerd.results.calls import CALLS, parse_calls
from routerd.results.summary import Summary


class Result:
    """What a run found."""

    def __init__(self, summary: Summary, out: Path | None, calls_text: str) -> None:
        self.summary = summary
        """What `summary.json` holds."""
        self.out = out
        """The result folder, if one was written."""
        self._calls_text = calls_text

    def __repr__(self) -> str:
        figures = {key: self.summary.get(key) for key in ("scenario", "ok", "blocking")}
        return f"Result({', '.join(f'{key}={value!r}' for key, value in figures.items())})"

    @cached_property
    def calls(self) -> list[dict[str, Any]]:
        """The rows of `calls.csv`, as dictionaries."""
        if self.out is None:
            return list(
                parse_calls(io.StringIO(self._calls_text, newline=""), self.summary["warmup"])
            )
        with (self.out / CALLS).open(encoding="utf-8", newline="") as file:
            return list(parse_calls(file, self.summary["warmup"]))
