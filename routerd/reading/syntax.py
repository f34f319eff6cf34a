"""How one type is written in a document. A syntax reads, writes and describes its type."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, UnreadableError, shown

Schema = dict[str, Any]


class Syntax(ABC):
    """Reading what `write` gives yields the same value, and `schema` accepts it."""

    wanted: str
    """What a message says was expected, such as "a list"."""

    @abstractmethod
    def read(self, node: Node, reader: Reader) -> Any:
        """The node's value. Mistakes go to the reader; UnreadableError means there is no value."""

    @abstractmethod
    def write(self, value: Any) -> object:
        """The value as dicts, lists and scalars."""

    @abstractmethod
    def schema(self, definitions: Schema) -> Schema:
        """The JSON Schema, which may add shared parts to `definitions`."""

    def fit(self, node: Node) -> int:
        """Among the syntaxes of a union, the one that fits best reads the node. 0 is no fit."""
        return int(not isinstance(node.value, dict | list))

    def holds(self, value: object) -> bool:
        """Among the syntaxes of a union, the first that holds a value writes it."""
        return True

    def attempt(self, node: Node, reader: Reader) -> Any:
        """The node's value, or None if it has none."""
        try:
            return self.read(node, reader)
        except UnreadableError:
            return None

    def mismatch(self, node: Node, reader: Reader, hint: str = "") -> UnreadableError:
        """Refuse a node that is of another kind altogether."""
        return reader.refuse(node, f"expected {self.wanted}, but found {shown(node)}{hint}")


class Converted(Syntax):
    """A type that is written as another. `load` may raise ValueError."""

    def __init__(
        self, syntax: Syntax, load: Callable[[Any], Any], dump: Callable[[Any], Any]
    ) -> None:
        self._syntax = syntax
        self._load = load
        self._dump = dump
        self.wanted = syntax.wanted

    def read(self, node: Node, reader: Reader) -> Any:
        value = self._syntax.read(node, reader)
        try:
            return self._load(value)
        except ValueError as error:
            raise reader.refuse(node, str(error)) from None

    def write(self, value: Any) -> object:
        return self._syntax.write(self._dump(value))

    def schema(self, definitions: Schema) -> Schema:
        return self._syntax.schema(definitions)

    def fit(self, node: Node) -> int:
        return self._syntax.fit(node)


def shared(name: str, definitions: Schema, describe: Callable[[], Schema]) -> Schema:
    """A reference to a part of the schema that is described once, and may refer to itself."""
    if name not in definitions:
        definitions[name] = {}
        definitions[name] = describe()
    return {"$ref": f"#/definitions/{name}"}
