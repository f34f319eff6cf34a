"""Remembers the files that documents name, for whoever must read them again or keep them."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from routerd.reading.nodes import Node


class Inputs:
    """What was read while it was in use. A file is read once, so a later edit changes nothing."""

    def __init__(self) -> None:
        self.files: dict[Path, bytes] = {}
        """In the order in which they were read."""
        self.folders: dict[Node, Path] = {}
        """Each node that may name a file, and the folder that its name is relative to."""

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Remember what is read inside this block."""
        token = INPUTS.set(self)
        try:
            yield
        finally:
            INPUTS.reset(token)


INPUTS: ContextVar[Inputs | None] = ContextVar("inputs", default=None)
