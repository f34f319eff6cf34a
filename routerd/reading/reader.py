"""One reading of one document: it collects every mistake, and reports them together."""

import os
from collections.abc import Collection, Iterable
from pathlib import Path
from traceback import clear_frames
from types import TracebackType
from typing import Self

from routerd.errors import InputError
from routerd.reading.inputs import INPUTS
from routerd.reading.nodes import Node
from routerd.text import printable

MAX_MISTAKES = 100
_MAX_REFUSALS = 5 * MAX_MISTAKES
_SHOWN = 60
_SPARE_BYTES = 4_000_000


class UnreadableError(Exception):
    """A value could not be read. The reader already holds the reason."""


class Reader:
    """A context manager that ends in one InputError if anything was refused inside it."""

    def __init__(self, file: object = None) -> None:
        self.file = file
        self.folder = Path(file).parent if isinstance(file, str | Path) else Path()
        self.notes: list[str] = []
        self.encoding: str | None = None
        """The encoding of the files that the document names, where they are not Unicode."""
        self.routers: Collection[str] | None = None
        """The names that a router may have, once they are known."""
        self.call_ids: dict[str, Node] = {}
        """Where each call was given its id."""
        self.refusals = 0
        """Each mistake counts as often as it was met, although it is reported once."""
        self._mistakes: dict[str, tuple[bool, str, int]] = {}

    def __enter__(self) -> Self:
        self._spare = bytes(_SPARE_BYTES)  # room to say so, should memory run out
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        _: TracebackType | None,
    ) -> None:
        del self._spare
        if isinstance(error, MemoryError):
            _release(error)
            error = InputError("reading this passed the limit on memory", self.file)
        messages = sorted(self._mistakes, key=self._mistakes.__getitem__)
        if isinstance(error, InputError):
            messages.append(str(error))
        elif error is not None and not isinstance(error, UnreadableError):
            return
        if messages:
            raise InputError("\n".join(messages)) from None

    def refuse(self, node: Node, cause: str) -> UnreadableError:
        """Record a mistake. Raise the result if there is no value to go on with."""
        message = InputError(f"{node.key}: {cause}" if node.key else cause, node.file, node.line)
        self._record(printable(str(message)), node)
        return UnreadableError()

    def refuse_line(self, file: object, line: int, cause: str) -> None:
        """Record a mistake on a line of a table."""
        self.refuse(Node(None, "", file, line), cause)

    def refuse_all(self, mistakes: Iterable[tuple[Node, str]]) -> None:
        """Record each of these mistakes."""
        for node, cause in mistakes:
            self.refuse(node, cause)

    def pass_on(self, node: Node, error: InputError) -> UnreadableError:
        """Record the mistakes of another file, which this node names."""
        first, *others = str(error).split("\n")
        self.refuse(node, first)
        for message in others:
            self._record(message, node)
        return UnreadableError()

    def folder_of(self, node: Node) -> Path:
        """What a path is relative to: the file, or for an override where the user stands."""
        is_here = node.file is None and os.path.lexists(str(node.value))
        folder = Path() if is_here else self.folder
        if (inputs := INPUTS.get()) is not None and isinstance(node.value, str):
            return inputs.folders.setdefault(node, folder)
        return folder

    def path(self, node: Node) -> Path:
        """The file that a node names."""
        return self.folder_of(node) / os.path.expanduser(str(node.value))  # noqa: PTH111

    def _record(self, message: str, node: Node) -> None:
        self.refusals += 1
        if len(self._mistakes) == MAX_MISTAKES or self.refusals > _MAX_REFUSALS:
            raise InputError(f"stopped at the limit of {MAX_MISTAKES} mistakes", self.file)
        self._mistakes[message] = (node.file != self.file, str(node.file), node.line or 0)


def _release(error: BaseException | None) -> None:
    """Free what had been read: the frames of an error, and of those before it, still hold it."""
    while error is not None:
        clear_frames(error.__traceback__)
        error = error.__context__


def shown(node: Node) -> str:
    """A node's value, as a message names it."""
    if isinstance(node.value, dict):
        return "a mapping"
    if isinstance(node.value, list):
        return f"a list of {len(node.value)}"
    text = "" if node.value is None else str(node.value)
    return quoted(text) if text else "nothing"


def quoted(text: str) -> str:
    """A user's text, cut to fit in a message."""
    return f"'{text}'" if len(text) <= _SHOWN else f"'{text[:_SHOWN]}…'"
