"""The `sweep:` block, which `routerd sweep` follows and `routerd run` leaves aside.

Its values stay nodes until they are put in the scenario, so a mistake in one names its line.
"""

from typing import Annotated, Any, Literal

from msgspec import Struct

from routerd.reading.compounds import Listing
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader
from routerd.reading.scalars import Text
from routerd.reading.syntax import Schema, Syntax
from routerd.units import Count


class Variant(Struct, frozen=True):
    """Keys that are set together, and the varied keys that do not apply to them."""

    name: str
    settings: tuple[tuple[str, Node], ...] = ()
    without: tuple[str, ...] = ()


class Plot(Struct, frozen=True, kw_only=True):
    """A figure against a varied key, or against another figure."""

    y: str
    x: str | None = None
    lines: str | None = None
    """The varied key that gets a line for each value. Any others get a panel for each."""
    title: str | None = None
    scale: Literal["linear", "log"] = "linear"


class Sweep(Struct, frozen=True, kw_only=True):
    """What `routerd sweep` runs: each variant at each combination of values, with each seed."""

    vary: Annotated[tuple[tuple[str, tuple[Node, ...]], ...], "varied keys"] = ()
    variants: Annotated[tuple[Variant, ...], "variants"] = ()
    seeds: Count = 3
    max_seeds: Count = 100
    """The most seeds that `--precision` gives a point."""
    plots: tuple[Plot, ...] = ()
    labels: Annotated[tuple[tuple[str, str], ...], "labels"] = ()


class VariedKeys(Syntax):
    """Dotted keys, each with its values."""

    wanted = "a mapping such as {flooding.trigger: [10%, 20%]}"

    def read(self, node: Node, reader: Reader) -> Any:
        for values in _entries(self, node, reader).values():
            if not values.items:
                reader.refuse(values, "list the values, such as [10%, 20%]")
        return tuple((key, tuple(values.items)) for key, values in node.entries.items())

    def write(self, value: tuple[tuple[str, tuple[Node, ...]], ...]) -> object:
        return {key: [node.plain() for node in nodes] for key, nodes in value}

    def schema(self, definitions: Schema) -> Schema:
        values = {"type": "array", "minItems": 1}
        return {"type": ["object", "null"], "additionalProperties": values}


class Variants(Syntax):
    """Names, each with dotted keys and their values."""

    wanted = "a mapping such as {eager: {flooding.trigger: 0%, flooding.hold_down: 0s}}"
    _WITHOUT = Listing(Text("a varied key"))

    def read(self, node: Node, reader: Reader) -> Any:
        variants = []
        for name, child in _entries(self, node, reader).items():
            Text().read(child.holding(name), reader)
            settings = dict(_entries(self, child, reader))
            without = self._WITHOUT.read(settings.pop("without", Node([])), reader)
            variants.append(Variant(name, tuple(settings.items()), without))
        return tuple(variants)

    def write(self, value: tuple[Variant, ...]) -> object:
        return {
            variant.name: {key: node.plain() for key, node in variant.settings}
            | {"without": list(variant.without)}
            for variant in value
        }

    def schema(self, definitions: Schema) -> Schema:
        keys = {"without": self._WITHOUT.schema(definitions)}
        variant = {"type": ["object", "null"], "properties": keys}
        return {"type": ["object", "null"], "additionalProperties": variant}


class Labels(Syntax):
    """Varied keys and figures, each with what plots call it."""

    wanted = "a mapping such as {traffic.0.load: Load of video calls}"
    _LABEL = Text("a label")

    def read(self, node: Node, reader: Reader) -> Any:
        entries = _entries(self, node, reader)
        return tuple((key, self._LABEL.read(child, reader)) for key, child in entries.items())

    def write(self, value: tuple[tuple[str, str], ...]) -> object:
        return dict(value)

    def schema(self, definitions: Schema) -> Schema:
        return {"type": ["object", "null"], "additionalProperties": self._LABEL.schema(definitions)}


def _entries(syntax: Syntax, node: Node, reader: Reader) -> dict[str, Node]:
    if not isinstance(node.value, dict) and not node.is_blank:
        raise syntax.mismatch(node, reader)
    return node.entries
