# cython: boundscheck=False, wraparound=False, cdivision=True, overflowcheck=False
"""Writes a line of text a byte at a time. Compiled, that makes no object for a number."""

from msgspec import json

_SECOND = 10**9
_PLAIN_FROM, _PLAIN_UNTIL = 10**5, 10**15
"""Between these many ns, a float's shortest form is just the digits, with no exponent."""
_ZERO, _POINT, _COMMA = 48, 46, 44
_LONGEST_NUMBER = 24


class Row:
    """The line so far. No number is below 0."""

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

    def add_cell(self, text: bytes) -> None:
        """Add a comma, and text."""
        self._add_comma()
        self.add(text)

    def add_number(self, number: int | None) -> None:
        """Add a comma, and a whole number if there is one."""
        self._add_comma()
        if number is not None:
            self._add_digits(number, 1)

    def add_seconds(self, time: int | None) -> None:
        """Add a comma and, if there is a time in ns, its seconds as JSON would write them."""
        self._add_comma()
        if time is None:
            return
        ns = time
        if ns and not _PLAIN_FROM <= ns < _PLAIN_UNTIL:
            self.add(json.encode(time / 10**9))
            return
        self._add_digits(ns // _SECOND, 1)
        self._add_byte(_POINT)
        fraction, places = ns % _SECOND, 9
        while places > 1 and not fraction % 10:
            fraction, places = fraction // 10, places - 1
        self._add_digits(fraction, places)

    def add_word(self, word: int) -> None:
        """Add a number as four bytes, for `read_word`."""
        if self.size + 4 > self._room:
            self._grow(4)
        for shift in range(0, 32, 8):
            self._add_byte(word >> shift & 0xFF)

    def take(self) -> bytes:
        """The line. The next begins."""
        size, self.size = self.size, 0
        text = self._bytes
        return bytes(text[:size])

    def _add_comma(self) -> None:
        if self.size + _LONGEST_NUMBER >= self._room:
            self._grow(1 + _LONGEST_NUMBER)
        self._add_byte(_COMMA)

    def _add_byte(self, byte: int) -> None:
        line = self._bytes
        line[self.size] = byte
        self.size += 1

    def _add_digits(self, number: int, least: int) -> None:
        line, count, rest = self._bytes, 0, number
        while rest or count < least:
            count, rest = count + 1, rest // 10
        self.size = place = self.size + count
        for _ in range(count):
            place -= 1
            line[place] = _ZERO + number % 10
            number //= 10

    def _grow(self, more: int) -> None:
        self._bytes += bytes(self.size + more)
        self._room = len(self._bytes)


def read_word(text: bytes, at: int) -> int:
    """The number that `add_word` wrote at this place."""
    line, word = text, 0
    for byte in range(at + 3, at - 1, -1):
        word = word << 8 | line[byte]
    return word
