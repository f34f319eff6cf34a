"""`sweep.json`: what a sweep varied, its settings, its plots and its failures."""

from pathlib import Path
from typing import Any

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
    pdf: str = ""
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


class Miss(Struct, frozen=True):
    """A point that did not reach the precision, and the blocking of the `runs` that have one."""

    point: dict[str, str]
    runs: int
    mean: float | None
    reached: float | None
    """The margin as a share of the mean."""


class Precision(Struct, frozen=True):
    """The margin that was asked of blocking, as a share of its mean."""

    target: float
    max_seeds: int
    missed: list[Miss]


class Options(Struct, frozen=True, kw_only=True):
    """The flags of these names. `labels` are by key or figure."""

    seeds: int | None = None
    precision: float | None = None
    baseline: str | None = None
    labels: dict[str, str] = {}


class Settings(Struct, frozen=True, kw_only=True):
    """All that a replay needs. Files are named by their copies in the folder."""

    scenario: str
    is_json: bool
    """Whether the scenario came from Python, where a bare number is in bit/s or seconds."""
    vary: dict[str, dict[str, Any]]
    """The values of each `--vary`, by their labels."""
    fixed: dict[str, Any]
    options: Options
    files: dict[str, str]
    """How the user named the file of each copy."""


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
    labels: dict[str, str] = {}
    """What the user calls keys and figures."""
    baseline: str | None = None
    """As `KEY=VALUE`."""
    precision: Precision | None = None
    settings: Settings | None = None
    """A sweep of release 0.1 has none."""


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
