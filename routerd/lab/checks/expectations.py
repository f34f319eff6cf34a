"""Checks a scenario's expectations, and says in words what was expected and what was found."""

from collections.abc import Iterable

from routerd.lab.faults.network import ActualNetwork
from routerd.lab.measures.call_records import CallRecords
from routerd.router.queries import GetBeliefs, GetStatus
from routerd.runtime.interface import Runtime
from routerd.scenario.schema import Expect, LinkRef
from routerd.text import plural
from routerd.units import format_bandwidth, format_duration

_NAMES_SHOWN = 5


def describe(expect: Expect) -> str:
    """The expectation, in words."""
    if expect.call is not None:
        facts = _call_facts(
            expect.state,
            expect.reason,
            expect.route,
            expect.attempts,
            expect.bandwidth,
            expect.standby,
        )
        claim = f"call {expect.call}: {facts}"
    elif expect.link is not None:
        link = expect.link
        name = f"{link.source}->{link.target}" + (f"#{link.ordinal}" if link.ordinal else "")
        seen = f" as seen by {expect.seen_by}" if expect.seen_by is not None else ""
        claim = f"link {name}{seen}: {_link_facts(expect.reserved, expect.available)}"
    else:
        claim = "converged" if expect.converged else "not converged"
    return claim + (f", within {format_duration(expect.within)}" if expect.within else "")


class Inspector:
    """Looks at the running network."""

    def __init__(self, runtime: Runtime, network: ActualNetwork, calls: CallRecords) -> None:
        self._runtime = runtime
        self._network = network
        self._numbering = network.numbering
        self._calls = calls

    async def check(self, expect: Expect) -> tuple[bool, str]:
        """Whether the expectation holds now, and what was found."""
        if expect.call is not None:
            return await self._check_call(expect, expect.call)
        if expect.link is not None:
            return await self._check_link(expect, expect.link)
        if await self._network.converged():
            return expect.converged is True, "converged"
        wrong = [self._numbering.names[router] for router in await self._network.diverged()]
        more = f" and {len(wrong) - _NAMES_SHOWN} more" if len(wrong) > _NAMES_SHOWN else ""
        return not expect.converged, f"not converged at {', '.join(wrong[:_NAMES_SHOWN])}{more}"

    async def _check_call(self, expect: Expect, call: str) -> tuple[bool, str]:
        record = self._calls.watched.get(call) or self._calls.live.get(call)
        if record is None:
            return False, "no such call has been placed"
        if record.offer.source not in self._network.dead:  # its reports may be on their way
            await self._runtime.ask([record.offer.source], GetBeliefs(()))
        route = tuple(self._numbering.routers_on(record.route))
        standby = tuple(self._numbering.routers_on(record.standby))
        found = (record.state, record.reason, route, record.attempts, record.bandwidth, standby)
        wanted = (
            expect.state,
            expect.reason,
            expect.route,
            expect.attempts,
            expect.bandwidth,
            expect.standby,
        )
        holds = _agree(wanted, found) and (expect.route is None or record.state != "rerouting")
        is_resized = record.bandwidth != record.offer.place.request.bandwidth
        rate = record.bandwidth if is_resized or expect.bandwidth is not None else None
        return holds, _call_facts(
            *found[:4], rate, standby if standby or expect.standby is not None else None
        )

    async def _check_link(self, expect: Expect, ref: LinkRef) -> tuple[bool, str]:
        links = self._numbering.between(ref.source, ref.target, ref.ordinal)
        name = ref.source if expect.seen_by is None else expect.seen_by
        witness = self._numbering.numbers[name]
        limits = {link: self._numbering.links[link].limit for link in links}
        if witness in self._network.dead:
            if expect.seen_by is not None:
                return False, f"{name} is dead"
            free = {}
        elif expect.seen_by is None:
            [status] = await self._runtime.ask([witness], GetStatus())
            own = (link for link in status.links if link.link in limits and link.up)
            free = {link.link: limits[link.link] - link.reserved for link in own}
        else:
            [beliefs] = await self._runtime.ask([witness], GetBeliefs(tuple(links)))
            free = {
                k: belief for k, belief in zip(links, beliefs, strict=True) if belief is not None
            }
        available = sum(free.values())  # a link that is down has nothing reserved or available
        found = (sum(limits[link] for link in free) - available, available)
        facts = _link_facts(*found) + ("" if free else ", down")
        return _agree((expect.reserved, expect.available), found), facts


def _agree(wanted: Iterable[object], found: Iterable[object]) -> bool:
    return all(want is None or want == fact for want, fact in zip(wanted, found, strict=True))


def _call_facts(
    state: str | None,
    reason: str | None,
    route: tuple[str, ...] | None,
    attempts: int | None,
    bandwidth: int | None,
    standby: tuple[str, ...] | None,
) -> str:
    facts = [
        state,
        reason and f"in {reason}",
        route and "route " + " > ".join(route),
        attempts is not None and plural(attempts, "attempt"),
        bandwidth is not None and format_bandwidth(bandwidth),
        standby is not None and ("standby " + " > ".join(standby) if standby else "no standby"),
    ]
    return ", ".join(fact for fact in facts if isinstance(fact, str))


def _link_facts(reserved: int | None, available: int | None) -> str:
    amounts = {"reserved": reserved, "available": available}
    return ", ".join(
        f"{format_bandwidth(n)} {what}" for what, n in amounts.items() if n is not None
    )
