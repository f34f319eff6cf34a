"""A run's result, as Python callers get it."""

import csv
import io
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from routerd.errors import InputError
from routerd.results.calls import CALLS, parse_calls
from routerd.results.folder import result_folder
from routerd.results.summary import Summary, read_summary
from routerd.results.wording import checks, extent, figures, outcome

_LEFT = 'style="text-align: left"'


class Result:
    """What a run found."""

    def __init__(self, summary: Summary, out: Path | None, calls_text: str) -> None:
        self.summary = summary
        """What `summary.json` holds."""
        self.out = out
        """The result folder, if one was written."""
        self._calls_text = calls_text

    def __repr__(self) -> str:
        shown = {key: self.summary.get(key) for key in ("scenario", "ok", "blocking")}
        return f"Result({', '.join(f'{key}={value!r}' for key, value in shown.items())})"

    def _repr_html_(self) -> str:
        """In a notebook, a result shows itself as the table that `routerd run` prints."""
        from html import escape

        summary = self.summary
        judged = ((f"{mark} {at}".strip(), text) for mark, at, text in checks(summary))
        rows = "".join(
            f"<tr><th {_LEFT}>{escape(name)}</th><td {_LEFT}>{escape(value)}</td></tr>"
            for name, value in (*figures(summary), *judged)
        )
        title = escape(f"{summary['scenario']}: {extent(summary)}. {outcome(summary)}")
        return f"<table><caption {_LEFT}>{title}</caption>{rows}</table>"

    @cached_property
    def calls(self) -> list[dict[str, Any]]:
        """The rows of `calls.csv`, as dictionaries."""
        if self.out is None:
            return list(
                parse_calls(io.StringIO(self._calls_text, newline=""), self.summary["warmup"])
            )
        path = self.out / CALLS
        if read_summary(self.out)["fingerprint"] != self.summary["fingerprint"]:
            raise InputError("another run has since been written to this folder", self.out)
        try:
            with path.open(encoding="utf-8", newline="") as file:
                return list(parse_calls(file, self.summary["warmup"]))
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", path) from None
        except (ValueError, KeyError, TypeError, csv.Error) as error:
            raise InputError(f"this file is damaged: {error}", path) from None


def load_result(folder: str | PathLike[str]) -> Result:
    """The result of an earlier run, from the folder that it wrote."""
    path = result_folder(Path(folder))
    return Result(read_summary(path), path, "")
