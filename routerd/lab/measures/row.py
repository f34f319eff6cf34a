# cython: boundscheck=False, wraparound=False, cdivision=True, overflowcheck=False
"""Writes a line of text a byte at a time. Compiled, that makes no object for a number."""

from msgspec import json

BLANK = -1
"""In place of a number, for an empty cell."""

_SECOND = 10**9
_PLAIN_FROM, _PLAIN_UNTIL = 10**5, 10**15
"""Between these many ns, a float's shortest form is just the digits, with no exponent."""
_ZERO, _POINT, _COMMA = 48, 46, 44
_LONGEST_NUMBER = 24


class Row:
    """The line so far. No number is below 0, but `BLANK`."""

    def __init__(self) -> None:
        self.size = 0
        self._bytes = bytearray()
        self._room = 0

    def add(self, text: bytes) -> None:
        """Add text as it is."""
        if self.size + len(text) > self._room:
            self._grow(len(text))
        line, size = self._bytes, self.size  # the compiled build holds the line as a C array
        for byte in text:
            line[size] = byte
            size += 1
        self.size = size

    def add_comma(self) -> None:
        """End a cell."""
        if self.size + _LONGEST_NUMBER >= self._room:
            self._grow(1 + _LONGEST_NUMBER)
        self._add_byte(_COMMA)

    def add_cell(self, text: bytes) -> None:
        """Add a comma, and text."""
        self.add_comma()
        self.add(text)

    def add_ascii(self, text: str) -> None:
        """Add text that is known to be ASCII."""
        if self.size + len(text) > self._room:
            self._grow(len(text))
        line, size = self._bytes, self.size
        for letter in text:
            line[size] = ord(letter)
            size += 1
        self.size = size

    def add_number(self, number: int) -> None:
        """Add a comma, and a whole number unless it is `BLANK`."""
        self.add_comma()
        if number >= 0:
            self._add_digits(number, _count_digits(number))

    def add_seconds(self, time: int) -> None:
        """Add a comma and, unless a time in ns is `BLANK`, its seconds as JSON would write them."""
        self.add_comma()
        if _PLAIN_FROM <= time < _PLAIN_UNTIL:
            whole, fraction, places = time // _SECOND, time % _SECOND, 9
            while places > 1 and not fraction % 10:
                fraction, places = fraction // 10, places - 1
            self._add_digits(whole, _count_digits(whole))
            self._add_byte(_POINT)
            self._add_digits(fraction, places)
        elif time >= 0:
            self.add(_as_json(time) if time else b"0.0")

    def add_word(self, word: int) -> None:
        """Add a number as four bytes, for `read_word`."""
        if self.size + 4 > self._room:
            self._grow(4)
        line, size = self._bytes, self.size
        line[size], line[size + 1] = word & 0xFF, word >> 8 & 0xFF
        line[size + 2], line[size + 3] = word >> 16 & 0xFF, word >> 24
        self.size = size + 4

    def take(self) -> bytes:
        """The line. The next begins."""
        size, self.size = self.size, 0
        text = self._bytes
        return bytes(text[:size])

    def _add_byte(self, byte: int) -> None:
        line = self._bytes
        line[self.size] = byte
        self.size += 1

    def _add_digits(self, number: int, count: int) -> None:
        line, start = self._bytes, self.size
        self.size = place = start + count
        while place > start:
            place -= 1
            line[place] = _ZERO + number % 10
            number //= 10

    def _grow(self, more: int) -> None:
        self._bytes += bytes(self.size + more)
        self._room = len(self._bytes)


def _count_digits(number: int) -> int:
    count, bound = 1, 10
    while number >= bound:
        count, bound = count + 1, bound * 10
    return count


def _as_json(time: int) -> bytes:
    return json.encode(time / 10**9)


def read_word(text: bytes, at: int) -> int:
    """The number that `add_word` wrote at this place."""
    line, word = text, 0
    for byte in range(at + 3, at - 1, -1):
        word = word << 8 | line[byte]
    return word
