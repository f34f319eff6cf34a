"""Opens a sweep's folder."""

import csv
from collections.abc import Mapping
from pathlib import Path

import msgspec

from routerd.errors import InputError
from routerd.lab.sweep.figures import FIGURES
from routerd.lab.sweep.results import FORMAT, INDEX, Index
from routerd.reading.text import read_text
from routerd.text import cell, uncell


class Samples(msgspec.Struct, frozen=True):
    """A point's runs. A key that does not apply to the point has no label."""

    labels: dict[str, str]
    figures: dict[str, dict[int, float]]
    """By figure, then by seed."""

    def is_at(self, labels: Mapping[str, str]) -> bool:
        """Whether the point has these values, for those of the keys that apply to it."""
        return all(self.labels.get(key, text) == text for key, text in labels.items())


def read_index(folder: Path) -> Index:
    """A sweep's `sweep.json`."""
    path = folder / INDEX
    text = read_text(path)
    try:
        if (found := msgspec.json.decode(text)["format"]) <= FORMAT:
            return msgspec.json.decode(text, type=Index)
    except (ValueError, LookupError, TypeError, msgspec.DecodeError) as error:
        raise InputError(f"this is not a sweep that routerd wrote: {error}", path) from None
    raise InputError(f"format {found} needs a newer routerd", path)


def read_samples(folder: Path, index: Index) -> list[Samples]:
    """Each point that has a finished run, from `runs.csv` and `times.csv`."""
    points: dict[tuple[str, ...], Samples] = {}
    for path in (folder / "runs.csv", folder / "times.csv"):
        table = csv.DictReader(read_text(path).splitlines(keepends=True))
        try:
            for row in table:
                labels = {key: uncell(text) for key in index.keys if (text := row[cell(key)])}
                place = tuple(labels.get(key, "") for key in index.keys)
                figures = points.setdefault(place, Samples(labels, {})).figures
                for name in FIGURES:
                    if row.get(name):
                        figures.setdefault(name, {})[int(row["seed"])] = float(row[name])
        except (ValueError, KeyError, csv.Error) as error:
            cause = f"this is not a table that routerd wrote: {error!r}"
            raise InputError(cause, path, table.line_num) from None
    return list(points.values())
