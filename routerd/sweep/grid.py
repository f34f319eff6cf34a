"""The points of a sweep.

1. `--vary` adds a key to the block's, or replaces its values. `--set` fixes a key.
2. Each variant is crossed with each combination of values, except of the keys that it sets
   itself or lists under `without`.
3. A key is applied before the keys inside it, so `routing` and `routing.k` can both be given.
4. Keys that are joined by `+` take each value together, but for any that the variant sets.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from math import prod

from msgspec import Struct

from routerd.errors import InputError, suggest
from routerd.reading.nodes import Node
from routerd.reading.reader import quoted
from routerd.results.sweep.index import VARIANT
from routerd.scenario.sweep import Sweep, Variant
from routerd.sweep.axes import Axis, axis_of, joined, written

_FIXED_KEYS = {
    "runtime": "a sweep always runs in virtual time",
    "log": "a sweep keeps no logs",
    "seed": "all points share their seeds; vary it by itself, or use --seeds",
    "sweep": "the block cannot change from one point to the next",
}


class Point(Struct, frozen=True):
    """One combination."""

    labels: dict[str, str]
    """By column, the value as the user wrote it. A key that does not apply has none."""
    overrides: dict[str, object]
    crossed: frozenset[str]
    """The columns whose values were combined for it. Its variant set any others."""

    def __str__(self) -> str:
        return " ".join(f"{key}={text}" for key, text in self.labels.items())


class Grid:
    """The variants and axes that a block and the command line give together."""

    def __init__(
        self,
        block: Sweep,
        flags: Sequence[Axis],
        fixed: Mapping[str, object],
        names: Mapping[str, str],
    ) -> None:
        self._names = names
        stated = {key: axis_of(key, nodes, names) for key, nodes in block.vary}
        _refuse_clashes(flags, {})
        axes = {k: a for k, a in stated.items() if not fixed.keys() >= {*joined(k)}}
        axes |= {axis.key: axis for axis in flags}
        _refuse_clashes(axes.values(), fixed)
        self.seeds = axes.pop("seed", None)
        """The seeds, where they are varied by name."""
        self._axes = list(axes.values())
        self._variants = block.variants or (Variant(""),)
        self._fixed = fixed
        self.known = {*stated, *axes, VARIANT}
        """The keys that the block may mention, even if `--set` has fixed one."""
        self._refuse_idle_keys()

    def __len__(self) -> int:
        return sum(prod(len(a.values) for a in self._crossed(v)) for v in self._variants)

    def __iter__(self) -> Iterator[Point]:
        for variant in self._variants:
            axes = self._crossed(variant)
            for choice in product(*(axis.values for axis in axes)):
                chosen = {a.key: (t, a.values[t]) for a, t in zip(axes, choice, strict=True)}
                yield self._point(variant, chosen)

    def _crossed(self, variant: Variant) -> list[Axis]:
        apart = {*variant.without, *dict(variant.settings)}
        return [a for a in self._axes if not (a.key in apart or apart.issuperset(joined(a.key)))]

    def _point(self, variant: Variant, chosen: dict[str, tuple[str, Node]]) -> Point:
        own = {key: (written(node, self._names), node) for key, node in variant.settings}
        settings = {key: it for keys, it in (own | chosen).items() for key in joined(keys)}
        settings |= {key: it for keys, it in own.items() for key in joined(keys)}
        labels = {VARIANT: variant.name} if variant.name else {}
        for axis in self._axes:
            texts = {settings[key][0] if key in settings else None for key in joined(axis.key)}
            if axis.key in chosen:
                labels[axis.key] = chosen[axis.key][0]
            elif len(texts) == 1 and (text := texts.pop()) is not None:
                labels[axis.key] = text
        overrides = {key: node for key, (_, node) in settings.items()}
        ordered = sorted({**overrides, **self._fixed}.items(), key=lambda it: it[0].count("."))
        return Point(labels, dict(ordered), frozenset(labels.keys() & {VARIANT, *chosen}))

    def _refuse_idle_keys(self) -> None:
        """A key that would silently change nothing is a mistake."""
        for axis in self._axes:
            _refuse_fixed(axis.key)
            if not any(axis in self._crossed(variant) for variant in self._variants):
                raise InputError(f"{axis.key} is varied, but every variant sets it or goes without")
        for variant in self._variants:
            for key, _ in variant.settings:
                _refuse_fixed(key)
            for key in variant.without:
                if key not in self.known:
                    raise InputError(
                        f"the variant {quoted(variant.name)} goes without {quoted(key)},"
                        f" which is not varied{suggest(key, self.known)}"
                    )


def _refuse_clashes(axes: Iterable[Axis], fixed: Mapping[str, object]) -> None:
    taken = set(fixed)
    for key in (key for axis in axes for key in joined(axis.key)):
        if key in taken:
            raise InputError(f"{key} is given twice; vary it once, or set it once")
        taken.add(key)


def _refuse_fixed(keys: str) -> None:
    for key in joined(keys):
        if reason := _FIXED_KEYS.get(key.partition(".")[0]):
            raise InputError(f"{key} cannot be varied: {reason}")
