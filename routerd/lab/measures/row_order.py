"""Puts rows in the order of their serials.

Calls end in another order than they arrive, and a run may hold more than memory does. So each row
joins the pile for its block of serials, and the piles are set aside in one temporary file from
time to time. When the run ends, each block in turn is read back and laid out.
"""

from collections import defaultdict
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from routerd.lab.measures.row import Row, read_word

_ROWS_IN_MEMORY = 20_000
_ROWS_IN_A_BLOCK = 2_048
_NOTE = 12  # three words follow each row: its place in the block, its split, and its size


class RowOrder:
    """Each row is written between `start` and `end`. What is set aside waits in `folder`."""

    def __init__(self) -> None:
        self.folder: Path | None = None
        self._piles: dict[int, Row] = {}
        self._room = _ROWS_IN_MEMORY
        self._aside: IO[bytes] | None = None
        self._spans: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)

    def start(self, serial: int) -> Row:
        """Where to write the row of this serial."""
        block, self._place = serial // _ROWS_IN_A_BLOCK, serial % _ROWS_IN_A_BLOCK
        pile = self._piles.get(block)
        if pile is None:
            pile = self._piles[block] = Row()
        self._pile, self._start = pile, pile.size
        return pile

    def split(self) -> None:
        """The row's first part ends here."""
        self._split = self._pile.size - self._start

    def end(self) -> None:
        """The row ends here."""
        size = self._pile.size - self._start
        self._pile.add_word(self._place)
        self._pile.add_word(self._split)
        self._pile.add_word(size)
        self._room -= 1
        if not self._room:
            self._set_aside()

    def blocks(self) -> Iterator[tuple[list[bytes], list[bytes]]]:
        """Many rows at a time, with the first part of each. They can be read once."""
        with self._aside or BytesIO() as file:
            for block in sorted({*self._spans, *self._piles}):
                parts = [self._piles.pop(block, Row()).take()]
                for position, size in self._spans[block]:
                    file.seek(position)
                    parts.append(file.read(size))
                yield _lay_out(b"".join(parts))

    def _set_aside(self) -> None:
        file = self._aside = self._aside or TemporaryFile(dir=self.folder)  # noqa: SIM115
        for block, pile in self._piles.items():
            self._spans[block].append((file.tell(), file.write(pile.take())))
        self._piles, self._room = {}, _ROWS_IN_MEMORY


def _lay_out(pile: bytes) -> tuple[list[bytes], list[bytes]]:
    rows, firsts = [b""] * _ROWS_IN_A_BLOCK, [b""] * _ROWS_IN_A_BLOCK
    start = len(pile)
    while start:
        end = start - _NOTE
        place, split = read_word(pile, end), read_word(pile, end + 4)
        start = end - read_word(pile, end + 8)
        text = pile  # which the compiled build holds as a C array
        rows[place], firsts[place] = text[start:end], text[start : start + split]
    return list(filter(None, rows)), list(filter(None, firsts))
