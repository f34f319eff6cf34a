"""Turns the records of calls into the rows of `calls.csv`, in order of arrival.

The fingerprint covers the columns of release 0.1, so that a scenario keeps it as columns are added.
Only for a scenario that 0.1 could not run does it cover the later ones too.
"""

from collections.abc import Iterator
from hashlib import sha256

from routerd.lab.measures.call_record import CallRecord
from routerd.lab.measures.row import BLANK, Row
from routerd.lab.measures.row_order import RowOrder
from routerd.results.calls import COLUMNS, FIRST_COLUMNS
from routerd.text import cell
from routerd.topology.numbering import Numbering

_BLANK = BLANK  # compiled, this one is a C value


class CallRows:
    """Collects the rows, in `order`."""

    def __init__(self, numbering: Numbering, warmup: int, covers_all: bool) -> None:
        self.digest = sha256()
        """Of what the fingerprint covers, once `text` has been read."""
        self.order = RowOrder()
        self._warmup = warmup
        self._covers_all = covers_all
        self._names = [name.encode() for name in numbering.names]
        self._steps = [f" > {link.neighbor_name}".encode() for link in numbering.links]
        self._cells = [_quoted(name) for name in numbering.names]
        self._plain = self._cells == self._names

    def add(self, records: list[CallRecord]) -> None:
        """Take calls whose records are closed."""
        for record in records:
            row = self.order.start(record.serial)
            self._add_first_cells(row, record)
            self.order.split()
            self._add_later_cells(row, record)
            self.order.end()

    def text(self) -> Iterator[str]:
        """The whole file, many lines at a time. It can be read once."""
        self.digest.update((",".join(FIRST_COLUMNS) + "\n").encode())
        yield ",".join(COLUMNS) + "\n"
        for rows, firsts in self.order.blocks():
            text = b"".join(rows)
            self.digest.update(text if self._covers_all else b"\n".join(firsts) + b"\n")
            yield text.decode()

    def _add_first_cells(self, row: Row, record: CallRecord) -> None:
        if record.scripted:
            row.add(_quoted(record.call))
        else:
            row.add_ascii(record.call)
        row.add_seconds(record.at)
        row.add_cell(self._cells[record.source])
        row.add_cell(self._cells[record.destination])
        row.add_number(record.first_bandwidth)
        row.add_comma()
        row.add_ascii(record.state)
        row.add_comma()
        if record.setup_time is None:
            row.add_ascii(record.reason or "")
        row.add_number(record.attempts)
        self._add_route(row, record.source, record.route)
        row.add_seconds(_or_blank(record.setup_time))
        row.add_number(record.reserve or _BLANK)
        row.add_seconds(_or_blank(record.delay_bound))
        row.add_seconds(record.hold if record.has_hold else _BLANK)

    def _add_later_cells(self, row: Row, record: CallRecord) -> None:
        row.add_cell(b"true" if record.at < self._warmup else b"false")
        row.add_number(record.priority)
        row.add_number(record.preempted)
        self._add_route(row, record.source, record.standby)
        if record.outage:
            row.add_seconds(record.outage)
        else:
            row.add_number(_BLANK if record.setup_time is None else 0)
        row.add(b"\n")

    def _add_route(self, row: Row, source: int, links: tuple[int, ...]) -> None:
        if not links:
            row.add_comma()
        elif self._plain:
            row.add_cell(self._names[source])
            for link in links:
                row.add(self._steps[link])
        else:
            route = self._names[source] + b"".join([self._steps[link] for link in links])
            row.add_cell(_quoted(route.decode()))


def _or_blank(time: int | None) -> int:
    return _BLANK if time is None else time


def _quoted(text: str) -> bytes:
    text = cell(text)
    if any(mark in text for mark in ',";\t\r\n'):
        text = '"' + text.replace('"', '""') + '"'
    return text.encode()
