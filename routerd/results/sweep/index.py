"""`sweep.json`: what a sweep varied, its plots and its failures."""

from pathlib import Path

import msgspec
from msgspec import Struct

from routerd.errors import InputError
from routerd.reading.text import read_text
from routerd.results.folder import SWEEP_INDEX, write_atomically

FORMAT = 1

VARIANT = "variant"
"""The column that holds a variant's name."""


class PlotLayout(Struct, frozen=True, kw_only=True):
    """One plot, as `sweep.json` lists it."""

    title: str
    svg: str
    png: str
    y: str
    x: str | None
    """A varied key or a figure. A sweep of one point has none."""
    lines: str | None
    panels: tuple[str, ...]
    scale: str


class Failure(Struct, frozen=True):
    """What went wrong at a point, and with which seeds."""

    point: dict[str, str]
    seeds: list[int]
    error: str


class Index(Struct, frozen=True, kw_only=True):
    """`sweep.json`."""

    format: int = FORMAT
    version: str
    scenario: str
    keys: list[str]
    """The columns that tell points apart, starting with `variant` if there are variants."""
    values: dict[str, dict[str, str]]
    """Each key's values as they were written, and as they were understood."""
    seeds: list[int]
    interrupted: bool
    plots: list[PlotLayout]
    failures: list[Failure]


def write_index(folder: Path, index: Index) -> None:
    """Write the file."""
    text = msgspec.json.format(msgspec.json.encode(index)).decode()
    write_atomically(folder / SWEEP_INDEX, [text, "\n"])


def read_index(folder: Path) -> Index:
    """A sweep's `sweep.json`."""
    path = folder / SWEEP_INDEX
    text = read_text(path)
    try:
        if (found := msgspec.json.decode(text)["format"]) <= FORMAT:
            return msgspec.json.decode(text, type=Index)
    except (ValueError, LookupError, TypeError, msgspec.DecodeError) as error:
        raise InputError(f"this is not a sweep that routerd wrote: {error}", path) from None
    raise InputError(f"format {found} needs a newer routerd", path)
