"""Turns the records of calls into the rows of `calls.csv`, in order of arrival.

Calls end in another order than they arrive, and a run may hold more than memory does. So rows
are sorted in batches, set aside in one temporary file, and merged when the run ends.

The fingerprint covers the columns of release 0.1, so that a scenario keeps it as columns are added.
Only for a scenario that 0.1 could not run does it cover the later ones too.
"""

import marshal
from collections.abc import Iterator
from hashlib import sha256
from io import BytesIO
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from routerd.lab.measures.call_record import CallRecord
from routerd.lab.measures.row import Row
from routerd.results.calls import COLUMNS, FIRST_COLUMNS
from routerd.router.queues import Heap
from routerd.text import cell
from routerd.topology.numbering import Numbering

_ROWS_IN_A_BATCH = 20_000
_ROWS_IN_A_BLOCK = 100

_Line = tuple[int, int, bytes]  # its place in the order of arrival, where 0.1's columns end, a row


class CallRows:
    """Collects the rows. What does not fit in memory waits in `folder`."""

    def __init__(self, numbering: Numbering, warmup: int, covers_all: bool) -> None:
        self.digest = sha256()
        """Of what the fingerprint covers, once `text` has been read."""
        self.folder: Path | None = None
        self._warmup = warmup
        self._covers_all = covers_all
        self._names = [name.encode() for name in numbering.names]
        self._steps = [f" > {link.neighbor_name}".encode() for link in numbering.links]
        self._cells = [_quoted(name) for name in numbering.names]
        self._plain = self._cells == self._names
        self._row = Row()
        self._batch = Heap()
        self._aside: IO[bytes] | None = None
        self._spans: list[tuple[int, int]] = []

    def add(self, records: list[CallRecord]) -> None:
        """Take calls whose records are closed."""
        for record in records:
            self._add_first_cells(self._row, record)
            split = self._row.size
            self._add_later_cells(self._row, record)
            self._batch.push(record.serial, split, 0, self._row.take())
        if self._batch.size >= _ROWS_IN_A_BATCH:
            self._set_aside()

    def text(self) -> Iterator[str]:
        """The whole file, many lines at a time. It can be read once."""
        self.digest.update((",".join(FIRST_COLUMNS) + "\n").encode())
        yield ",".join(COLUMNS) + "\n"
        with self._aside or BytesIO() as file:
            blocks = [*(_read_back(file, *span) for span in self._spans), self._blocks()]
            batches: list[Iterator[_Line]] = [chain.from_iterable(each) for each in blocks]
            fronts = Heap()
            for number in range(len(batches)):
                _take_next(fronts, batches, number)
            while fronts.size:
                yield self._merge_block(fronts, batches).decode()

    def _add_first_cells(self, row: Row, record: CallRecord) -> None:
        offer = record.offer
        place = offer.place
        row.add(_quoted(place.call) if offer.scripted else place.call.encode())
        row.add_seconds(offer.at)
        row.add_cell(self._cells[offer.source])
        row.add_cell(self._cells[place.request.destination])
        row.add_number(place.request.bandwidth)
        row.add_cell(record.state.encode())
        row.add_cell((record.reason or "").encode() if record.state == "blocked" else b"")
        row.add_number(record.attempts)
        self._add_route(row, offer.source, record.route)
        row.add_seconds(record.setup_time)
        row.add_number(record.reserve or None)
        row.add_seconds(record.delay_bound)
        row.add_seconds(place.hold)

    def _add_later_cells(self, row: Row, record: CallRecord) -> None:
        row.add_cell(b"true" if record.offer.at < self._warmup else b"false")
        row.add_number(record.priority)
        row.add_number(record.preempted)
        self._add_route(row, record.offer.source, record.standby)
        if record.outage:
            row.add_seconds(record.outage)
        else:
            row.add_number(None if record.setup_time is None else 0)
        row.add(b"\n")

    def _add_route(self, row: Row, source: int, links: tuple[int, ...]) -> None:
        if not links:
            row.add_cell(b"")
        elif self._plain:
            row.add_cell(self._names[source])
            for link in links:
                row.add(self._steps[link])
        else:
            route = self._names[source] + b"".join([self._steps[link] for link in links])
            row.add_cell(_quoted(route.decode()))

    def _blocks(self) -> Iterator[list[_Line]]:
        """Empties the batch, in order."""
        while self._batch.size:
            yield _take_block(self._batch)

    def _set_aside(self) -> None:
        file = self._aside = self._aside or TemporaryFile(dir=self.folder)  # noqa: SIM115
        start = file.tell()
        for block in self._blocks():
            packed = marshal.dumps(block, 2)
            file.write(len(packed).to_bytes(8) + packed)
        self._spans.append((start, file.tell()))

    def _merge_block(self, fronts: Heap, batches: list[Iterator[_Line]]) -> bytes:
        rows: list[bytes] = []
        covered = []
        while fronts.size and len(rows) < _ROWS_IN_A_BLOCK:
            split, number = fronts.serial, fronts.target
            row = fronts.pop()
            rows.append(row)
            covered.append(row[:split])
            _take_next(fronts, batches, number)
        text = b"".join(rows)
        self.digest.update(text if self._covers_all else b"\n".join(covered) + b"\n")
        return text


def _take_block(batch: Heap) -> list[_Line]:
    block: list[_Line] = []
    while batch.size and len(block) < _ROWS_IN_A_BLOCK:
        serial, split = batch.time, batch.serial
        block.append((serial, split, batch.pop()))
    return block


def _take_next(fronts: Heap, batches: list[Iterator[_Line]], number: int) -> None:
    line = next(batches[number], None)
    if line is not None:
        fronts.push(line[0], line[1], number, line[2])


def _read_back(file: IO[bytes], position: int, end: int) -> Iterator[list[_Line]]:
    while position < end:
        file.seek(position)
        size = int.from_bytes(file.read(8))
        position += 8 + size
        yield marshal.loads(file.read(size))


def _quoted(text: str) -> bytes:
    text = cell(text)
    if any(mark in text for mark in ',";\t\r\n'):
        text = '"' + text.replace('"', '""') + '"'
    return text.encode()
