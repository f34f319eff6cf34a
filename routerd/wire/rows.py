# cython: boundscheck=False, wraparound=False, overflowcheck=False
"""The rows of a `Bundle`, which compiled code writes and reads without making an object.

1. A row is a series of numbers, each written seven bits to a byte, lowest first. The top bit of
   a byte says that another follows.
2. It starts with the link, the epoch, the sequence number, what is available, and its kind.
3. A row of the kind `_LOAD` ends there, and stands for a `LoadUpdate`. Any other stands for an
   `Advertisement`, and goes on with the source, the target, the ordinal, the capacity, the delay
   and the metric. Then come the two routers' names, each as its length and its UTF-8.
"""

from routerd.wire.messages import MAX_NAME, Advertisement, LoadUpdate
from routerd.wire.rejection import RejectedError
from routerd.wire.request import MAX_AMOUNT, MAX_NUMBER

_LOAD, _DOWN, _UP = 0, 1, 2
_MAX_AMOUNT, _MAX_NUMBER, _MAX_METRIC = MAX_AMOUNT, MAX_NUMBER, 10**18  # compiled, C values
_LONGEST_NUMBER = 10  # bytes
_NUMBERS_A_ROW = 11


class RowWriter:
    """Collects rows. Setting `size` back takes the last ones out."""

    def __init__(self) -> None:
        self.size = 0
        self._bytes = bytearray()
        self._view = self._bytes  # which the compiled build holds as a C array

    def start_row(self, link: int, epoch: int, sequence: int, available: int) -> None:
        """Rule 2. One of the next two methods ends the row."""
        self._make_room(_NUMBERS_A_ROW * _LONGEST_NUMBER)
        self._add(link)
        self._add(epoch)
        self._add(sequence)
        self._add(available)

    def end_load(self) -> None:
        """Rule 3."""
        self._add(_LOAD)

    def end_link(
        self,
        up: bool,
        source: int,
        target: int,
        ordinal: int,
        capacity: int,
        delay: int,
        metric: int,
        names: list[str],
    ) -> None:
        """Rule 3. `names` are by router."""
        self._add(_UP if up else _DOWN)
        self._add(source)
        self._add(target)
        self._add(ordinal)
        self._add(capacity)
        self._add(delay)
        self._add(metric)
        self._add_name(names[source])
        self._add_name(names[target])

    def take(self) -> bytes:
        """The rows so far. It is then empty."""
        size, self.size = self.size, 0
        rows = self._bytes
        return bytes(rows[:size])

    def _add(self, number: int) -> None:
        place = self.size
        while number > 127:
            self._view[place] = number & 127 | 128
            place, number = place + 1, number >> 7
        self._view[place] = number
        self.size = place + 1

    def _add_name(self, name: str) -> None:
        text = name.encode()
        self._make_room(_LONGEST_NUMBER + len(text))
        self._add(len(text))
        for byte in text:
            self._view[self.size] = byte
            self.size += 1

    def _make_room(self, more: int) -> None:
        if self.size + more > len(self._bytes):
            self._view = self._bytes = self._bytes + bytes(self.size + more)


class RowReader:
    """Shows one row at a time. It raises `RejectedError` at one that no router could write."""

    def __init__(self, rows: bytes) -> None:
        self.link = self.epoch = self.sequence = 0
        self._rows = rows
        self._view = self._rows  # which the compiled build holds as a C array
        self._place, self._end = 0, len(rows)

    def read(self) -> bool:
        """Go on to the next row, and say whether there is one."""
        if self._place == self._end:
            return False
        self.link = self._number(_MAX_NUMBER)
        self.epoch = self._number(_MAX_AMOUNT)
        self.sequence = self._number(_MAX_AMOUNT)
        self._available = self._number(_MAX_AMOUNT)
        self._kind = self._number(_UP)
        if self._kind != _LOAD:
            self._source = self._number(_MAX_NUMBER)
            self._target = self._number(_MAX_NUMBER)
            self._ordinal = self._number(_MAX_NUMBER)
            self._capacity = self._number(_MAX_AMOUNT)
            self._delay = self._number(_MAX_AMOUNT)
            self._metric = self._number(_MAX_METRIC)
            self._names_at = self._place
            self._skip_name()
            self._skip_name()
        return True

    def message(self) -> Advertisement | LoadUpdate:
        """What the row stands for."""
        if self._kind == _LOAD:
            return LoadUpdate(self.link, self.sequence, self.epoch, self._available)
        self._place = self._names_at
        source_name = self._name()
        target_name = self._name()
        return Advertisement(
            self.link,
            self.sequence,
            self.epoch,
            self._kind == _UP,
            self._available,
            None,
            self._source,
            self._target,
            source_name,
            target_name,
            self._ordinal,
            self._capacity,
            self._delay,
            float(self._metric),
        )

    def _number(self, most: int) -> int:
        number, shift, byte = 0, 0, 128
        while byte > 127 and self._place < self._end and shift < 63:
            byte = self._view[self._place]
            number |= (byte & 127) << shift
            self._place, shift = self._place + 1, shift + 7
        if byte > 127 or number > most:
            raise RejectedError("malformed")
        return number

    def _skip_name(self) -> int:
        """Gives where its text starts."""
        length = self._number(_MAX_NUMBER)
        if length > self._end - self._place:
            raise RejectedError("malformed")
        self._place += length
        return self._place - length

    def _name(self) -> str:
        start = self._skip_name()
        try:
            name = self._rows[start : self._place].decode("utf-8")
        except UnicodeDecodeError:
            raise RejectedError("malformed") from None
        if len(name) > MAX_NAME:
            raise RejectedError("malformed")
        return name


def messages_in(rows: bytes) -> list[Advertisement | LoadUpdate]:
    """What each row stands for."""
    reader, messages = RowReader(rows), []
    while reader.read():
        messages.append(reader.message())
    return messages
