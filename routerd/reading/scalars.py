"""The syntaxes of single values: words, names, numbers and quantities."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any
from unicodedata import normalize

from routerd import units
from routerd.errors import suggest
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, quoted
from routerd.reading.syntax import Schema, Syntax, shared

MAX_NAME_LENGTH = 200

_FEW_ROUTERS = 12
_CANDIDATES = 2_000
_OFF = {"off", "false", "no", "null", "none", "never", "~"}
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_SURROGATE = re.compile("[\ud800-\udfff]")


def word(node: Node) -> str:
    """A scalar as a keyword, whatever its case."""
    return "" if isinstance(node.value, dict | list) else str(node.value).lower()


def is_off(node: Node) -> bool:
    """Whether the node says `off`, or what YAML and Python make of that word."""
    return word(node) in _OFF


class Off(Syntax):
    """None."""

    wanted = "off"

    def read(self, node: Node, reader: Reader) -> None:
        return None

    def write(self, value: None) -> object:
        return "off"

    def schema(self, definitions: Schema) -> Schema:
        return shared("off", definitions, lambda: {"enum": ["off", False, None]})

    def fit(self, node: Node) -> int:
        return 2 * is_off(node)

    def holds(self, value: object) -> bool:
        return value is None


class Flag(Syntax):
    """True or false."""

    wanted = "true or false"

    def read(self, node: Node, reader: Reader) -> bool:
        if word(node) not in _FLAGS:
            raise self.mismatch(node, reader)
        return _FLAGS[word(node)]

    def write(self, value: bool) -> object:
        return value

    def schema(self, definitions: Schema) -> Schema:
        return {"type": "boolean"}

    def fit(self, node: Node) -> int:
        return 3 * (word(node) in _FLAGS)


class Choice(Syntax):
    """One of a few words."""

    def __init__(self, choices: Sequence[str]) -> None:
        self._choices = choices
        self.wanted = listed(choices, "or")

    def read(self, node: Node, reader: Reader) -> str:
        if (choice := self._find(node)) is None:
            raise self.mismatch(node, reader, nearest(word(node), self._choices))
        return choice

    def write(self, value: str) -> object:
        return value

    def schema(self, definitions: Schema) -> Schema:
        return {"enum": [*self._choices, *[False] * ("off" in self._choices)]}

    def fit(self, node: Node) -> int:
        return 4 * (self._find(node) is not None)

    def holds(self, value: object) -> bool:
        return isinstance(value, str) and value in self._choices

    def _find(self, node: Node) -> str | None:
        spellings = ("off", "none") if is_off(node) else (word(node),)
        return next((choice for choice in spellings if choice in self._choices), None)


class Text(Syntax):
    """Any text but none. No word is special, so a name may be `off` or `NO`."""

    def __init__(self, wanted: str = "a name", longest: int = MAX_NAME_LENGTH) -> None:
        self.wanted = wanted
        self._longest = longest

    def read(self, node: Node, reader: Reader) -> str:
        if type(node.value) is bool or not isinstance(node.value, str | int) or node.value == "":
            raise self.mismatch(node, reader)
        text = str(node.value)
        if len(text) > self._longest:
            cause = f"{quoted(text)} is over the limit of {self._longest:,} characters"
            raise reader.refuse(node, cause)
        if not text.isascii() and _SURROGATE.search(text):
            raise reader.refuse(node, f"{text!a} is not valid Unicode text")
        return text

    def write(self, value: str) -> object:
        return value

    def schema(self, definitions: Schema) -> Schema:
        kinds = ["string", "number", "boolean"]  # editors take 010 and NO for the last two
        return shared("text", definitions, lambda: {"type": kinds})

    def fit(self, node: Node) -> int:
        return 3 * isinstance(node.value, str | int)

    def holds(self, value: object) -> bool:
        return isinstance(value, str)


class RouterName(Text):
    """The name of a router, which must be known once the reader knows any."""

    def read(self, node: Node, reader: Reader) -> str:
        name = super().read(node, reader)
        if reader.routers is None or name in reader.routers:
            return name
        for spelling in (normalize("NFC", name), normalize("NFD", name)):
            if spelling in reader.routers:  # ü is one character or two, by who saved the file
                return spelling
        hint = nearest(name, reader.routers)
        if not hint and len(reader.routers) <= _FEW_ROUTERS:
            hint = f"; the routers are {listed(list(reader.routers))}"
        reader.refuse(node, f"unknown router {quoted(name)}{hint}")
        return name


class Number(Syntax):
    """A number with no unit, between two bounds."""

    def __init__(self, whole: bool, least: float | None = None, most: float | None = None) -> None:
        self._whole = whole
        self._least = least
        self._most = most
        self.wanted = "a whole number" if whole else "a number"
        if least is not None:
            self.wanted += f" of {least:g} or more"

    def read(self, node: Node, reader: Reader) -> float:
        text = word(node).strip()
        try:
            exact = units.parse_number(text.removeprefix("-"))
        except ValueError as error:
            if text[:1].isdigit() and text[-1].isdigit():  # ambiguous, or too large
                raise reader.refuse(node, str(error)) from None
            raise self.mismatch(node, reader) from None
        number = exact.copy_negate() if exact and text.startswith("-") else exact
        if self._most is not None and number > self._most:
            raise reader.refuse(node, f"'{text}' is over the limit of {self._most:,}")
        too_small = self._least is not None and number < self._least
        if too_small or (self._whole and number != int(number)):
            raise self.mismatch(node, reader)
        return int(number) if self._whole else float(number)

    def write(self, value: float) -> object:
        return int(value) if value == int(value) and abs(value) < 2**53 else value

    def schema(self, definitions: Schema) -> Schema:
        bounds = {"minimum": self._least, "maximum": self._most}
        stated = {key: bound for key, bound in bounds.items() if bound is not None}
        return {"type": "integer" if self._whole else "number", **stated}

    def holds(self, value: object) -> bool:
        return isinstance(value, int | float)


class Quantity(Syntax):
    """A number with a unit."""

    def __init__(
        self,
        name: str,
        example: str,
        parse: Callable[[str | float], float],
        format: Callable[[Any], str],
    ) -> None:
        self.name = name
        self.wanted = f"a {name} such as {example}"
        self._example = example
        self._parse = lru_cache(maxsize=1024, typed=True)(parse)
        self._format = format

    def read(self, node: Node, reader: Reader) -> float:
        value = node.value
        if type(value) is bool or not isinstance(value, str | int | float) or value == "":
            raise self.mismatch(node, reader)
        try:
            return self._parse(value)
        except ValueError as error:
            raise reader.refuse(node, str(error)) from None

    def write(self, value: float) -> object:
        return self._format(value)

    def schema(self, definitions: Schema) -> Schema:
        return shared(self.name, definitions, self._describe)

    def holds(self, value: object) -> bool:
        return isinstance(value, int | float)

    def _describe(self) -> Schema:
        schema = {"type": ["string", "number"], "pattern": r"^[^-]*\d|^[A-Za-z]+-\d", "minimum": 0}
        try:
            self._parse("1")
        except ValueError:  # only 0 may go without a unit
            schema["maximum"] = 0
        return schema | {"description": f"A {self.name}.", "examples": [self._example]}


def listed(words: Sequence[str], last: str = "and") -> str:
    """Such as "a, b and c"."""
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def nearest(text: str, known: Iterable[str]) -> str:
    """The clause that names the nearest known word. The search is bounded, to stay quick."""
    if len(text) > MAX_NAME_LENGTH:
        return ""
    words = list(islice(known, 100 * _CANDIDATES))
    if len(words) > _CANDIDATES:  # a slip leaves one half of a word whole
        start, end = text[: len(text) // 2], text[len(text) // 2 :]
        words = [word for word in words if word.startswith(start) or word.endswith(end)]
    return suggest(text, words[:_CANDIDATES])
