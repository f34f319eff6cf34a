"""How a distribution is written: a constant, or a mapping whose one key names its kind."""

from typing import Any

from msgspec import NODEFAULT

from routerd.reading.compounds import FixedList, Listing
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, UnreadableError, quoted
from routerd.reading.scalars import Number, Quantity, listed, nearest
from routerd.reading.struct_syntax import Field, StructSyntax
from routerd.reading.syntax import Converted, Schema, Syntax, shared
from routerd.scenario.distributions import (
    Constant,
    Distribution,
    Exponential,
    Lognormal,
    Mixture,
    Pareto,
    Uniform,
)

_MAX_SIGMA = 10
"""Beyond this a lognormal's draws are all but 0, or overflow."""


class DistributionSyntax(Syntax):
    """A random amount of one quantity."""

    def __init__(self, amount: Quantity) -> None:
        self.wanted = f"{amount.wanted} or a distribution"
        self.name = f"random_{amount.name}"
        self._amount = amount
        mean = Field("mean", amount, NODEFAULT)
        shape = Field("shape", Number(whole=False), NODEFAULT)
        sigma = Field("sigma", Number(whole=False, least=0, most=_MAX_SIGMA), NODEFAULT)
        bounds = FixedList([amount, amount], "two bounds such as [least, most]")
        self._kinds: dict[str, Syntax] = {
            "constant": Converted(amount, Constant, lambda constant: constant.mean),
            "uniform": Converted(bounds, lambda ends: Uniform(*ends), lambda u: (u.low, u.high)),
            "exponential": Converted(amount, Exponential, lambda exponential: exponential.mean),
            "pareto": _Parameters(Pareto, {"mean": mean, "shape": shape}, terse=False),
            "lognormal": _Parameters(Lognormal, {"mean": mean, "sigma": sigma}, terse=False),
            "mixture": Converted(Listing(_Part(self)), _mixture, _parts),
        }

    def read(self, node: Node, reader: Reader) -> Any:
        if isinstance(node.value, list):
            raise self.mismatch(node, reader, "; for a range write {uniform: [least, most]}")
        if not isinstance(node.value, dict):
            return self._kinds["constant"].read(node, reader)
        kinds = listed(list(self._kinds), "or")
        for key, child in node.entries.items():
            if key not in self._kinds:
                hint = nearest(key, self._kinds) or f"; write {kinds}"
                raise reader.refuse(child, f"unknown distribution {quoted(key)}{hint}")
        if len(node.entries) != 1:
            raise reader.refuse(node, f"name exactly one distribution: {kinds}")
        [(key, child)] = node.entries.items()
        return self._kinds[key].read(child, reader)

    def write(self, value: Distribution) -> object:
        return self._amount.write(value.mean) if type(value) is Constant else self.named(value)

    def named(self, value: Distribution) -> dict[str, object]:
        """The distribution as a mapping, even if it is a constant."""
        kind = type(value).__name__.lower()
        return {kind: self._kinds[kind].write(value)}

    def schema(self, definitions: Schema) -> Schema:
        return shared(
            self.name,
            definitions,
            lambda: {"anyOf": [self._amount.schema(definitions), self.mapping(definitions)]},
        )

    def mapping(self, definitions: Schema, **others: Schema) -> Schema:
        """The schema of a mapping that names one kind, beside some other keys."""
        kinds = {kind: syntax.schema(definitions) for kind, syntax in self._kinds.items()}
        return {
            "type": "object",
            "properties": others | kinds,
            "required": list(others),
            "additionalProperties": False,
            "minProperties": 1 + len(others),
            "maxProperties": 1 + len(others),
        }

    def fit(self, node: Node) -> int:
        return 1


class _Parameters(StructSyntax):
    """Described in place, since its mean is of another quantity each time."""

    def schema(self, definitions: Schema) -> Schema:
        return self.describe(definitions)


class _Part(Syntax):
    """One part of a mixture: `weight` beside the key of a distribution."""

    wanted = "a mapping such as {weight: 30%, exponential: 10s}"
    _WEIGHT = Number(whole=False, least=0)

    def __init__(self, distribution: DistributionSyntax) -> None:
        self._distribution = distribution

    def read(self, node: Node, reader: Reader) -> tuple[float, Distribution]:
        entries = dict(node.entries)
        if (stated := entries.pop("weight", None)) is None:
            raise reader.refuse(node, f"each part needs a weight; write {self.wanted}")
        percent = isinstance(stated.value, str) and stated.value.endswith("%")
        number = stated.holding(str(stated.value)[:-1]) if percent else stated
        weight = self._WEIGHT.attempt(number, reader)
        part = self._distribution.read(node.holding(entries), reader)
        if weight is None:
            raise UnreadableError
        return weight / 100 if percent else weight, part

    def write(self, value: tuple[float, Distribution]) -> object:
        return {"weight": value[0], **self._distribution.named(value[1])}

    def schema(self, definitions: Schema) -> Schema:
        weight = {"type": ["number", "string"], "minimum": 0}
        return shared(
            f"part_of_{self._distribution.name}",
            definitions,
            lambda: self._distribution.mapping(definitions, weight=weight),
        )

    def fit(self, node: Node) -> int:
        return int(isinstance(node.value, dict))


def _mixture(parts: tuple[tuple[float, Distribution], ...]) -> Mixture:
    return Mixture(tuple(weight for weight, _ in parts), tuple(part for _, part in parts))


def _parts(mixture: Mixture) -> list[tuple[float, Distribution]]:
    return list(zip(mixture.weights, mixture.parts, strict=True))
