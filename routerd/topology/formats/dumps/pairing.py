"""Finds which two directions are one link, among those between the same two routers.

1. The best evidence goes first: both ends' addresses and interface numbers, then either of
   those, then one direction that names the other's end, then a shared subnet.
2. What is left is paired in order, unless one direction names an end that is not the other's.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from functools import partial

from msgspec import Struct, field

from routerd.topology.formats.dumps.database import Direction

_Key = Callable[[Direction], tuple[Hashable, ...]]


class Pairing(Struct):
    """By the `id` of each direction that has one, its way back."""

    backs: dict[int, Direction] = field(default_factory=dict)
    guesses: int = 0
    """The links whose directions had more than one candidate."""


def pair(directions: list[Direction]) -> Pairing:
    """Pair point-to-point directions."""
    between: defaultdict[tuple[str, str], list[Direction]] = defaultdict(list)
    for direction in directions:
        between[direction.source, direction.target].append(direction)
    pairing = Pairing()
    for (source, target), outs in between.items():
        backs = between.get((target, source), []) if source < target else []
        for out_key, back_key in _EVIDENCE:
            if outs and backs:
                outs, backs = _pair_by(outs, backs, out_key, back_key, pairing)
    return pairing


def _pair_by(
    outs: list[Direction], backs: list[Direction], out_key: _Key, back_key: _Key, pairing: Pairing
) -> tuple[list[Direction], list[Direction]]:
    """Pair those whose keys are the same and have no gap. Return the rest."""
    waiting: defaultdict[Hashable, deque[Direction]] = defaultdict(deque)
    for back in backs:
        if None not in (key := back_key(back)):
            waiting[key].append(back)
    choices = {key: len(candidates) for key, candidates in waiting.items()}
    for out in outs:
        candidates = waiting.get(key := out_key(out))
        if candidates and not _disagree(out, candidates[0]):
            back = candidates.popleft()
            pairing.backs[id(out)], pairing.backs[id(back)] = back, out
            pairing.guesses += choices[key] > 1
    outs, backs = ([d for d in each if id(d) not in pairing.backs] for each in (outs, backs))
    return outs, backs


def _disagree(one: Direction, other: Direction) -> bool:
    """Rule 2. Addresses that agree settle it, since a stale interface number is common."""
    for near, far in (("local", "remote"), ("local_index", "remote_index")):
        claims = [(getattr(a, far), getattr(b, near)) for a, b in ((one, other), (other, one))]
        if verdicts := [said == real for said, real in claims if said and real]:
            return not any(verdicts)
    return False


def _subnet(bits: int, direction: Direction) -> tuple[Hashable, ...]:
    start, _, last = (direction.local or "").rpartition(".")
    return (start, int(last) >> 32 - bits) if last.isdecimal() else (None,)


def _values(names: list[str], direction: Direction) -> tuple[Hashable, ...]:
    return tuple(getattr(direction, name) or None for name in names)


def _evidence() -> Iterator[tuple[_Key, _Key]]:
    """Rule 1."""
    for ours in (
        "local remote local_index remote_index",
        "local_index remote_index",
        "local remote",
        "remote_index",
        "local_index",
        "remote",
        "local",
    ):
        names = ours.split()
        theirs = [n.replace("local", "remote") if "local" in n else "local" + n[6:] for n in names]
        yield partial(_values, names), partial(_values, theirs)
    for bits in (31, 30, 29, 24):
        yield partial(_subnet, bits), partial(_subnet, bits)
    yield partial(_values, []), partial(_values, [])


_EVIDENCE = list(_evidence())
