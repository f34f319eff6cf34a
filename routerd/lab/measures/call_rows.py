"""Turns the records of calls into the rows of `calls.csv`, in order of arrival.

Calls end in another order than they arrive, and a run may hold more than memory does. So rows
are sorted in batches, set aside in one temporary file, and merged when the run ends.

The fingerprint covers the columns of release 0.1, so that a scenario keeps it as columns are added.
Only for a scenario that 0.1 could not run does it cover the later ones too.
"""

import pickle
from collections.abc import Iterator
from hashlib import sha256
from heapq import merge
from io import BytesIO
from itertools import islice
from operator import itemgetter
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from msgspec import json

from routerd.lab.measures.call_record import CallRecord
from routerd.results.calls import COLUMNS, FIRST_COLUMNS
from routerd.text import cell
from routerd.topology.numbering import Numbering
from routerd.units import SECOND
from routerd.wire.request import WEAKEST

_ROWS_IN_A_BATCH = 20_000
_ROWS_IN_A_BLOCK = 100
_WEAKEST = WEAKEST  # compiled, this one is a C value
_FLAGS = ("false", "true")
_USUAL = [f",{flag},{WEAKEST},0,,{outage}\n" for flag in _FLAGS for outage in ("", "0")]

_Line = tuple[int, str, str]  # a call's place in the order of arrival, and its row in two parts


class CallRows:
    """Collects the rows. What does not fit in memory waits in `folder`."""

    def __init__(self, numbering: Numbering, warmup: int, covers_all: bool) -> None:
        self.digest = sha256()
        """Of what the fingerprint covers, once `text` has been read."""
        self._warmup = warmup
        self._covers_all = covers_all
        self._names = numbering.names
        self._steps = [f" > {link.neighbor_name}" for link in numbering.links]
        self.folder: Path | None = None
        self._cells = [_quoted(name) for name in numbering.names]
        self._plain = self._cells == numbering.names
        self._batch: list[_Line] = []
        self._aside: IO[bytes] | None = None
        self._spans: list[tuple[int, int]] = []

    def add(self, records: list[CallRecord]) -> None:
        """Take calls whose records are closed."""
        times: list[int | None] = []
        for record in records:
            times += [
                record.offer.at,
                record.setup_time,
                record.delay_bound,
                record.offer.place.hold,
            ]
        each = iter(_seconds(times))
        for record in records:
            at, setup_time, delay_bound, hold = next(each), next(each), next(each), next(each)
            offer = record.offer
            place, route = offer.place, self._route(offer.source, record.route)
            line = (
                f"{_quoted(place.call) if offer.scripted else place.call},{at},"
                f"{self._cells[offer.source]},{self._cells[place.request.destination]},"
                f"{place.request.bandwidth},{record.state},{record.reason or ''},"
                f"{record.attempts},{route},{setup_time},"
                f"{record.reserve or ''},{delay_bound},{hold}"
            )
            self._batch.append((record.serial, line, self._later_cells(record)))
        if len(self._batch) >= _ROWS_IN_A_BATCH:
            self._set_aside()

    def text(self) -> Iterator[str]:
        """The whole file, many lines at a time. It can be read once."""
        self.digest.update((",".join(FIRST_COLUMNS) + "\n").encode())
        yield ",".join(COLUMNS) + "\n"
        self._batch.sort(key=itemgetter(0))
        with self._aside or BytesIO() as file:
            batches = [_read_back(file, *span) for span in self._spans]
            rows = merge(*batches, self._batch)
            while block := list(islice(rows, _ROWS_IN_A_BLOCK)):
                text = "".join([first + later for _, first, later in block])
                covered = text if self._covers_all else "\n".join([*map(itemgetter(1), block), ""])
                self.digest.update(covered.encode())
                yield text

    def _route(self, source: int, links: tuple[int, ...]) -> str:
        if not links:
            return ""
        steps = self._steps
        route = self._names[source] + "".join([steps[link] for link in links])
        return route if self._plain else _quoted(route)

    def _later_cells(self, record: CallRecord) -> str:
        in_warmup = record.offer.at < self._warmup
        outage = "" if record.setup_time is None else "0"
        if record.priority == _WEAKEST and not (
            record.preempted or record.standby or record.outage
        ):
            return _USUAL[2 * in_warmup + len(outage)]
        if record.outage:
            [outage] = _seconds([record.outage])
        standby = self._route(record.offer.source, record.standby)
        return f",{_FLAGS[in_warmup]},{record.priority},{record.preempted},{standby},{outage}\n"

    def _set_aside(self) -> None:
        file = self._aside = self._aside or TemporaryFile(dir=self.folder)  # noqa: SIM115
        start = file.tell()
        self._batch.sort(key=itemgetter(0))
        for first in range(0, len(self._batch), _ROWS_IN_A_BLOCK):
            pickle.dump(self._batch[first : first + _ROWS_IN_A_BLOCK], file)
        self._spans.append((start, file.tell()))
        self._batch = []


def _read_back(file: IO[bytes], position: int, end: int) -> Iterator[_Line]:
    while position < end:
        file.seek(position)
        block = pickle.load(file)
        position = file.tell()
        yield from block


def _quoted(text: str) -> str:
    text = cell(text)
    if any(mark in text for mark in ',";\t\r\n'):
        return '"' + text.replace('"', '""') + '"'
    return text


def _seconds(times: list[int | None]) -> list[str]:
    """The JSON encoder writes numbers several times as fast as `repr`."""
    numbers = json.encode([None if time is None else time / SECOND for time in times])
    return numbers.decode()[1:-1].replace("null", "").split(",") if times else []
