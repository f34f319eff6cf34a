"""Regular and random networks, from a few numbers: `ring:8`, `torus:5x5x5`, `powerlaw:250:2.9`."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import combinations, product
from random import Random

from msgspec import Struct

from routerd.errors import InputError
from routerd.seeds import stream
from routerd.topology.limits import check_size
from routerd.topology.model import Link, LinkDefaults, Site, Topology

Pair = tuple[int, int]
Point = tuple[float, float]


class Shape(Struct):
    """Links between numbered routers, and each router's place if it has a natural one."""

    places: Sequence[Point | None]
    pairs: Sequence[Pair]


class Generator(Struct):
    """How a generator's arguments are written, and what it builds from them."""

    pattern: str
    usage: str
    build: Callable[[str, Random], Shape]


def generate(source: str, defaults: LinkDefaults, seed: int) -> Topology:
    """The network that a source such as `grid:4x5` names."""
    kind, _, arguments = source.lower().replace(" ", "").replace("×", "x").partition(":")
    generator = GENERATORS[kind]
    try:
        if len(arguments) > 200 or not re.fullmatch(generator.pattern, arguments, re.ASCII):
            raise InputError(f"write {generator.usage}")
        shape = generator.build(arguments, stream(seed, "topology"))
    except InputError as error:
        raise InputError(str(error), source) from None
    routers = tuple(
        Site(f"r{number}", x=place[0], y=place[1]) if place else Site(f"r{number}")
        for number, place in enumerate(shape.places)
    )
    capacity = (defaults.capacity, defaults.capacity)
    rest = (defaults.delay, defaults.metric, defaults.reservable)
    links = (Link((routers[a].name, routers[b].name), capacity, *rest) for a, b in shape.pairs)
    return Topology(routers, tuple(links))


def _line(arguments: str, _: Random) -> Shape:
    return _lattice([_routers(arguments)], wrap=False)


def _ring(arguments: str, _: Random) -> Shape:
    count = _routers(arguments)
    return Shape(_circle(count), _lattice([count], wrap=True).pairs)


def _full(arguments: str, _: Random) -> Shape:
    count = _routers(arguments)
    check_size(links=math.comb(count, 2))
    return Shape(_circle(count), list(combinations(range(count), 2)))


def _grid(arguments: str, _: Random) -> Shape:
    return _lattice([_routers(side) for side in arguments.split("x")], wrap=False)


def _torus(arguments: str, _: Random) -> Shape:
    return _lattice([_routers(side) for side in arguments.split("x")], wrap=True)


def _powerlaw(arguments: str, random: Random) -> Shape:
    """Preferential attachment (Barabási and Albert), with a fractional number of links a step.

    Each new router links to at least one earlier one, so the network is connected.
    """
    routers, degree = arguments.split(":")
    count = _routers(routers)
    if not 2 <= float(degree) <= count - 1:
        raise InputError("the mean degree must be at least 2, and less than the number of routers")
    wanted = round(count * float(degree) / 2)
    check_size(links=wanted)
    pairs: list[Pair] = []
    ends = [0]  # each router once for each of its links, so that a uniform draw is preferential
    for new in range(1, count):
        share = (wanted - len(pairs)) / (count - new)
        links = min(new, int(share) + (random.random() < share % 1))
        for earlier in _draw_distinct(links, new, ends, random):
            pairs.append((earlier, new))
            ends += (earlier, new)
    return Shape([None] * count, pairs)


def _draw_distinct(wanted: int, among: int, ends: list[int], random: Random) -> list[int]:
    if wanted > among // 2:  # drawing until all are distinct would take too long
        return sorted(random.sample(range(among), wanted))
    chosen: set[int] = set()
    while len(chosen) < wanted:
        chosen.add(random.choice(ends))
    return sorted(chosen)


def _lattice(sides: list[int], *, wrap: bool) -> Shape:
    """Routers are numbered with the last axis running fastest. A side of 2 has nothing to wrap."""
    sides = [side for side in sides if side > 1]
    count = math.prod(sides)
    links = sum(count // side * (side if wrap and side > 2 else side - 1) for side in sides)
    check_size(count, links)
    strides = [math.prod(sides[axis + 1 :]) for axis in range(len(sides))]
    places, pairs = [], []
    for number, point in enumerate(product(*map(range, sides))):
        places.append(_project(point))
        for step, side, stride in zip(point, sides, strides, strict=True):
            if step + 1 < side:
                pairs.append((number, number + stride))
            elif wrap and side > 2:
                pairs.append((number, number - step * stride))
    return Shape(places, pairs)


def _project(point: tuple[int, ...]) -> Point | None:
    """A lattice point on a plane, with a third axis drawn obliquely."""
    if len(point) > 3:
        return None
    depth, row, column = (0, 0, 0, *point)[-3:]
    return round(column + 0.37 * depth, 2), round(row + 0.23 * depth, 2)


def _circle(count: int) -> list[Point]:
    angles = (math.tau * number / count for number in range(count))
    return [(round(math.sin(angle), 6), round(math.cos(angle), 6)) for angle in angles]


def _routers(digits: str) -> int:
    count = int(digits)
    if count < 1:
        raise InputError("a size must be at least 1")
    check_size(routers=count)
    return count


GENERATORS = {
    "line": Generator(r"\d+", "line:ROUTERS, such as line:8", _line),
    "ring": Generator(r"\d+", "ring:ROUTERS, such as ring:8", _ring),
    "full": Generator(r"\d+", "full:ROUTERS, such as full:9", _full),
    "grid": Generator(r"\d+(x\d+)*", "grid:ROWSxCOLUMNS, such as grid:4x5", _grid),
    "torus": Generator(r"\d+(x\d+)*", "torus:SIDExSIDE…, such as torus:5x5x5", _torus),
    "powerlaw": Generator(
        r"\d+:\d+(\.\d+)?", "powerlaw:ROUTERS:MEAN_DEGREE, such as powerlaw:250:2.9", _powerlaw
    ),
}
