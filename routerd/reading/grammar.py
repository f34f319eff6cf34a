"""Finds the syntax of a type from its annotation, so a new block of keys is just a new Struct."""

from collections.abc import Collection
from functools import partial
from types import NoneType, UnionType
from typing import Annotated, Literal, Union, get_args, get_origin

from msgspec import NODEFAULT, Meta, Struct, UnsetType, structs

from routerd import units
from routerd.reading.compounds import Either, FixedList, Listing
from routerd.reading.scalars import Choice, Flag, Number, Off, Quantity, RouterName, Text
from routerd.reading.struct_syntax import Field, StructSyntax
from routerd.reading.syntax import Converted, Syntax
from routerd.reading.text import checked_encoding

_MAX_COUNT = 2**31 - 1
_exact_time = partial(units.format_duration, exact=True)

QUANTITIES = {
    quantity.name: quantity
    for quantity in (
        Quantity(
            "bandwidth",
            "155Mbps",
            units.parse_bandwidth,
            partial(units.format_bandwidth, exact=True),
        ),
        Quantity("duration", "30s", units.parse_duration, _exact_time),
        Quantity("delay", "2ms", partial(units.parse_duration, bare=None), _exact_time),
        Quantity("size", "8KB", units.parse_size, partial(units.format_size, exact=True)),
        Quantity("share", "20%", units.parse_share, units.format_share),
        Quantity("ratio", "85%", partial(units.parse_share, over_100=True), units.format_share),
        Quantity(
            "rate", "20/s", units.parse_rate, lambda rate: f"{rate!r}".removesuffix(".0") + "/s"
        ),
    )
}
_BASIC: dict[object, Syntax] = {
    NoneType: Off(),
    bool: Flag(),
    str: Text(),
    int: Number(whole=True),
    float: Number(whole=False),
    "count": Number(whole=True, least=1, most=_MAX_COUNT),
    "encoding": Converted(Text("an encoding such as cp932"), checked_encoding, str),
    "router": RouterName("a router's name"),
}


class Grammar:
    """The syntaxes of a document's types.

    `special` gives the syntax of a class, or of the marker in `Annotated[T, "marker"]`, where the
    annotation alone does not. A field that is marked "derived" is never written. The `terse`
    Structs are written without their defaults.
    """

    def __init__(self, terse: Collection[type] = ()) -> None:
        self.special: dict[object, Syntax] = {**_BASIC}
        self.special.update(QUANTITIES.items())
        self._terse = terse
        self._structs: dict[type, StructSyntax] = {}

    def syntax(self, annotation: object) -> Syntax:
        """The syntax of a type."""
        origin, arguments = get_origin(annotation), get_args(annotation)
        if origin is Annotated:
            return self._marked(*arguments)
        if origin is Literal:
            return Choice(arguments)
        if origin in (Union, UnionType):
            syntaxes = [self.syntax(option) for option in arguments if option is not UnsetType]
            return Either(*syntaxes) if len(syntaxes) > 1 else syntaxes[0]
        if origin is tuple and arguments[-1] is Ellipsis:
            return Listing(self.syntax(arguments[0]))
        if origin is tuple:
            return FixedList([self.syntax(place) for place in arguments])
        if annotation in self.special:
            return self.special[annotation]
        if isinstance(annotation, type) and issubclass(annotation, Struct):
            return self.struct(annotation)
        raise TypeError(f"no syntax reads {annotation!r}")

    def struct(self, kind: type[Struct]) -> StructSyntax:
        """The syntax of a Struct, key by key."""
        if kind not in self._structs:
            fields = {
                field.encode_name: Field(field.name, self.syntax(field.type), _default(field))
                for field in structs.fields(kind)
                if "derived" not in get_args(field.type)
            }
            self._structs[kind] = StructSyntax(kind, fields, kind in self._terse)
        return self._structs[kind]

    def _marked(self, base: object, *markers: object) -> Syntax:
        marker = markers[-1]
        if isinstance(marker, Meta) and base in (int, float):
            return Number(base is int, marker.ge, marker.le)
        return self.special[marker]


def _default(field: structs.FieldInfo) -> object:
    return field.default if field.default_factory is NODEFAULT else field.default_factory()
