"""Hints that make the compiled build faster, and change no result. Here they do nothing.

A `.pxd` file that says `from routerd cimport compiled_hints as hints` gets the real ones.
"""

from collections.abc import Sequence

ARE_TAKEN = False


def fetch(thing: object) -> None:
    """Start to bring an object into the processor's caches."""


def fetch_cell(items: Sequence[object], index: int) -> None:
    """The same for one cell of a list."""


def fetch_item(items: Sequence[object], index: int) -> None:
    """The same for the small object in that cell."""


def fetch_items(items: tuple[object, ...]) -> None:
    """The same for each of these small objects."""


def fetch_number(numbers: Sequence[int], index: int) -> None:
    """The same for one cell of an array."""


def untrack(numbers: tuple[int, ...]) -> None:
    """Take a new tuple off the collector's list now. Later, its neighbours there would be cold."""
