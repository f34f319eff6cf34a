"""A document as a tree whose values know where they were written.

A scalar from a file stays text until a type asks for it, so a router named `NO` or `010` keeps
its name. Only Python callers make nodes that hold numbers, booleans or None.
"""

import math
import os
from collections.abc import Mapping
from numbers import Integral, Real

from msgspec import Struct

from routerd.errors import InputError

MAX_NESTING = 50
MAX_VALUES = 5_000_000
TOO_DEEP = f"the nesting is over the limit of {MAX_NESTING} levels"

_BLANKS = ("", "~", "null")
_HUGE = 10**100


class Node(Struct, frozen=True, gc=False):
    """A scalar, a list of nodes or a dict of them. `key` and `line` are those of its key."""

    value: object
    key: str = ""
    file: object = None
    line: int | None = None

    @property
    def entries(self) -> dict[str, "Node"]:
        """The children of a mapping; none for anything else."""
        return self.value if isinstance(self.value, dict) else {}

    @property
    def items(self) -> list["Node"]:
        """The children of a list; none for anything else."""
        return self.value if isinstance(self.value, list) else []

    @property
    def is_blank(self) -> bool:
        """Whether nothing is written here, as after a bare `events:`."""
        return self.value is None or (isinstance(self.value, str) and self.value in _BLANKS)

    def at(self, *keys: str) -> "Node":
        """The node under these keys, or the nearest one above it: the place to blame."""
        node = self
        for key in keys:
            node = node.entries.get(key, node)
        return node

    def holding(self, value: object) -> "Node":
        """Another value at the same place."""
        return Node(value, self.key, self.file, self.line)

    def plain(self) -> object:
        """The tree as lists, dicts and scalars."""
        if isinstance(self.value, dict):
            return {key: child.plain() for key, child in self.entries.items()}
        if isinstance(self.value, list):
            return [child.plain() for child in self.items]
        return self.value


def from_python(value: object, path: str = "") -> Node:
    """The tree for plain Python values. With no lines to name, a node's key is its whole path."""
    count = 0

    def build(value: object, key: str, depth: int) -> Node:
        nonlocal count
        if isinstance(value, Node):  # it keeps the place where it was written
            return value
        count += 1
        check_limits(count, depth)
        prefix = f"{key}." if key else ""
        if isinstance(value, Mapping):
            value = {str(k): build(v, f"{prefix}{k}", depth + 1) for k, v in value.items()}
        elif isinstance(value, list | tuple):
            value = [build(v, f"{prefix}{i}", depth + 1) for i, v in enumerate(value)]
        elif isinstance(value, os.PathLike):
            value = os.fspath(value)
        elif isinstance(value, Real) and not isinstance(value, bool):  # NumPy's numbers too
            value = _number(value)
        return Node(value, key)

    return build(value, path, 0)


def _number(value: Real) -> float:
    if not isinstance(value, Integral):
        return float(value)
    return int(value) if abs(int(value)) < _HUGE else math.inf  # Python refuses to print those


def check_limits(values: int, depth: int, file: object = None, line: int | None = None) -> None:
    """Refuse a document that is too large or too deep."""
    if depth > MAX_NESTING:
        raise InputError(TOO_DEEP, file, line)
    if values > MAX_VALUES:
        raise InputError(f"the document is over the limit of {MAX_VALUES:,} values", file, line)
