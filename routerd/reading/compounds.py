"""The syntaxes of lists and unions."""

from collections.abc import Iterable, Sequence
from typing import Any

from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, UnreadableError
from routerd.reading.scalars import Choice, Off, is_off, word
from routerd.reading.syntax import Schema, Syntax


class Listing(Syntax):
    """Any number of one type. A lone scalar is a list of one, and `off` an empty list."""

    wanted = "a list"

    def __init__(self, item: Syntax) -> None:
        self.item = item

    def nodes(self, node: Node, reader: Reader) -> list[Node]:
        """The items as they are written."""
        if isinstance(node.value, list):
            return node.items
        if isinstance(node.value, dict):
            refusal = self.mismatch(node, reader, "; start each item with '- '")
            if not self.item.fit(node):
                raise refusal
            return [node]
        is_item = self.item.fit(node) > 1 and node.value != ""
        return [] if (node.is_blank or is_off(node)) and not is_item else [node]

    def read(self, node: Node, reader: Reader) -> tuple[Any, ...]:
        return _read_all(((self.item, item) for item in self.nodes(node, reader)), reader)

    def write(self, value: Sequence[Any]) -> object:
        return [self.item.write(item) for item in value]

    def schema(self, definitions: Schema) -> Schema:
        item = self.item.schema(definitions)
        many = {"type": ["array", "null"], "items": item}
        return many if self.item.fit(Node({})) else {"anyOf": [many, item]}

    def fit(self, node: Node) -> int:
        return 1 if isinstance(node.value, list) else 0

    def holds(self, value: object) -> bool:
        return isinstance(value, tuple)


class FixedList(Syntax):
    """A list with one type for each place. The places from `required` on may be left out."""

    def __init__(
        self, places: Sequence[Syntax], wanted: str = "", required: int | None = None
    ) -> None:
        self._places = places
        self._required = len(places) if required is None else required
        self.wanted = wanted or f"a list of {len(places)}"

    def read(self, node: Node, reader: Reader) -> tuple[Any, ...]:
        if not self._required <= len(node.items) <= len(self._places):
            raise self.mismatch(node, reader)
        return _read_all(zip(self._places, node.items, strict=False), reader)

    def write(self, value: Sequence[Any]) -> object:
        return [syntax.write(item) for syntax, item in zip(self._places, value, strict=False)]

    def schema(self, definitions: Schema) -> Schema:
        items = [syntax.schema(definitions) for syntax in self._places]
        return {"type": "array", "items": items, "minItems": self._required, "maxItems": len(items)}

    def fit(self, node: Node) -> int:
        return int(isinstance(node.value, list))

    def holds(self, value: object) -> bool:
        return isinstance(value, tuple)


class Either(Syntax):
    """A union. The syntax that fits a node best reads it."""

    def __init__(self, *syntaxes: Syntax) -> None:
        self._keywords = [syntax for syntax in syntaxes if isinstance(syntax, Off | Choice)]
        self._others = [syntax for syntax in syntaxes if syntax not in self._keywords]
        self._syntaxes = self._others + self._keywords
        self.wanted = " or ".join(dict.fromkeys(syntax.wanted for syntax in self._syntaxes))

    def read(self, node: Node, reader: Reader) -> Any:
        syntax = max(self._syntaxes, key=lambda syntax: syntax.fit(node))
        is_stray_word = syntax.fit(node) == 1 and word(node).isalpha()
        if is_stray_word and self._keywords and not syntax.holds(()):
            raise self.mismatch(node, reader)  # the syntax's own message would leave out `off`
        return syntax.read(node, reader)

    def write(self, value: Any) -> object:
        return next(f for f in self._keywords + self._others if f.holds(value)).write(value)

    def schema(self, definitions: Schema) -> Schema:
        return {"anyOf": [syntax.schema(definitions) for syntax in self._syntaxes]}

    def fit(self, node: Node) -> int:
        return max(syntax.fit(node) for syntax in self._syntaxes)


def _read_all(pairs: Iterable[tuple[Syntax, Node]], reader: Reader) -> tuple[Any, ...]:
    """Every value, or an error once every node has had its say."""
    values = []
    whole = True
    for syntax, node in pairs:
        try:
            values.append(syntax.read(node, reader))
        except UnreadableError:
            whole = False
    if not whole:
        raise UnreadableError
    return tuple(values)
