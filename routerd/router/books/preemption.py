"""Which calls a link removes to admit a stronger one.

1. Only a call whose hold priority is weaker than the newcomer's set-up priority can be removed.
2. The weakest go first, and the largest first within a priority, until there is room.
3. Any of those that the newcomer turns out not to need is spared, the strongest first.

`signalling.py` then tears the victims down, and their sources reroute them as after a failure.
"""

from bisect import bisect_left, insort

from routerd.router.books.hop import HERE, Hop, shared_rate
from routerd.router.books.reservations import Reservations

_Holder = tuple[int, int, str]  # −hold priority, −rate and the call, which sort as rule 2 asks


class Preemption:
    """Keeps each link's calls in the order of removal, from the first time that it is needed."""

    def __init__(self, reservations: Reservations) -> None:
        self._reservations = reservations
        self._holders: dict[int, list[_Holder]] = {}

    def victims(self, port: int, needed: int) -> list[str]:
        """The calls to remove for this much more room, which admission has found to be there."""
        chosen = []
        for _, minus_rate, call in self._holders_of(port):
            if needed <= 0:
                break
            chosen.append((call, -minus_rate))
            needed += minus_rate
        victims = []
        for call, rate in reversed(chosen):
            if needed + rate <= 0:
                needed += rate
            else:
                victims.append(call)
        return victims[::-1]

    def _holders_of(self, port: int) -> list[_Holder]:
        if port not in self._holders:
            self._reservations.on_change = self._on_change
            each = (_holder(call, hops, port) for call, hops in self._reservations.hops.items())
            self._holders[port] = sorted(filter(None, each))
        return self._holders[port]

    def _on_change(self, call: str, before: tuple[Hop, ...], after: tuple[Hop, ...]) -> None:
        ports = {port for hop in before + after for port in (hop.upstream, hop.downstream)}
        for port in ports - {HERE}:
            if (holders := self._holders.get(port)) is not None:
                if old := _holder(call, before, port):
                    del holders[bisect_left(holders, old)]
                if new := _holder(call, after, port):
                    insort(holders, new)


def _holder(call: str, hops: tuple[Hop, ...], port: int) -> _Holder | None:
    rate = shared_rate(hops, port)
    return (-hops[0].priority, -rate, call) if rate else None
