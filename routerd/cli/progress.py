"""A run's progress, on standard error: a bar in a terminal, and now and then a line elsewhere."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from time import monotonic
from typing import TYPE_CHECKING

from routerd.cli.output import note
from routerd.lab.pace import Control, Progress
from routerd.text import printable
from routerd.units import SECOND

if TYPE_CHECKING:
    import rich.progress

_QUIET_START = 0.5  # seconds; a short run shows nothing
_LINE_EVERY = 5.0


class Display:
    """Shows how far some work has come."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._in_terminal = sys.stderr.isatty()
        self._show_at = monotonic() + (_QUIET_START if self._in_terminal else _LINE_EVERY)

    def show(self, text: str, done: float, total: float) -> None:
        """Say that `done` out of `total` is done. A total of 0 is unknown."""
        if monotonic() < self._show_at:
            return
        if self._in_terminal:
            task = self._bar.task_ids[0]
            self._bar.update(task, description=printable(text), completed=done, total=total or None)
            self._bar.refresh()
        else:
            self._show_at = monotonic() + _LINE_EVERY
            note(text + (f" ({min(1, done / total):.0%})" if total else ""))

    @cached_property
    def _bar(self) -> "rich.progress.Progress":
        from rich import progress
        from rich.console import Console

        bar = progress.Progress(
            progress.BarColumn(bar_width=24),
            progress.TaskProgressColumn(),
            progress.TextColumn("{task.description}", markup=False),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
        )
        bar.add_task("")
        return self._stack.enter_context(bar)


@contextmanager
def showing_progress(name: str) -> Iterator[Control]:
    """A control for one run, which shows its progress."""
    with ExitStack() as stack:
        display = Display(stack)

        def show(progress: Progress) -> None:
            if progress.stage == "running":
                where = f"{progress.now / SECOND:,.1f}s, {progress.calls:,} calls"
                display.show(f"{name}: {where}", progress.now, progress.end)
            else:
                display.show(f"{name}: {progress.stage}", 0, 0)

        yield Control(show)
