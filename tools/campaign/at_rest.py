"""What must hold once the network has been left in peace, whether or not its faults have healed.

1. Every call has reached an outcome, and none is up past its holding time.
2. A call that is up is held by each router on its routes, and nothing else is held anywhere.
3. Routers that can reach each other know which of their links work, and hold the same news of
   each, bandwidth aside if the scope thins it. What was advertised is within the trigger.
4. No router has taken a neighbour's datagram for a stranger's.
5. Where link state is exact and there has been time to try again, no tunnel is down that would
   fit at its priority.

It reads routers' state and runs none of their code.
"""

from collections import Counter
from itertools import pairwise
from typing import TYPE_CHECKING

from tools.campaign.always import Always
from tools.campaign.facts import ViolationError
from tools.campaign.stories import Story

if TYPE_CHECKING:
    from routerd.router.link_state.database import Database

_NO_PORT = -1
_TIME_TO_HEAR = 0.4  # seconds, for news to cross a network that has healed, and a set-up too

_Holding = tuple[int, int, int, int]  # the ports up and down stream, and the rates out and back


def check_at_rest(seen: Always, cut: set[int], finished_at: int) -> int:
    """`cut` links carry nothing. From `finished_at`, no call ended and no bandwidth was news.

    Gives the number of tunnels that rule 5 has been applied to.
    """
    working = {
        link
        for link, ends in enumerate(zip(seen.facts.source, seen.facts.target, strict=True))
        if cut.isdisjoint((link, link ^ 1)) and seen.routers.keys() >= set(ends)
    }
    _check_outcomes(seen, finished_at)
    _check_holdings(seen, working)
    _check_databases(seen, working)
    _check_triggers(seen, finished_at)
    for router in seen.routers.values():
        if reasons := router.journal.counters.rejected.keys() - {"replayed"}:
            raise ViolationError(f"{router.config.name} dropped honest datagrams as {reasons}")
    return _check_tunnels(seen, working, finished_at)


def _check_outcomes(seen: Always, finished_at: int) -> None:
    for call, story in seen.stories.items():
        source = seen.routers.get(story.source)
        if source is None and story.is_tunnel:
            continue
        if story.has_ended == (source is not None and call in source.calls.live):
            raise ViolationError(f"{call} is {story.state}, but its source disagrees")
        if story.has_ended or story.state == "down":
            continue
        if story.state != "up" or story.up_at is None:
            raise ViolationError(f"{call} has no outcome: it is still in {story.state}")
        if story.place.hold is not None and story.up_at + story.place.hold < finished_at:
            raise ViolationError(f"{call} is up past its holding time")


def _check_holdings(seen: Always, working: set[int]) -> None:
    facts = seen.facts
    due: Counter[tuple[str, str, _Holding]] = Counter()
    for call, story in seen.stories.items():
        for route, rate in story.routes:
            if not working.issuperset(route):
                raise ViolationError(f"{call} is up over a link that has failed")
            for place, router in enumerate(facts.routers_on(route)):
                upstream = downstream = _NO_PORT
                out = back = 0
                if place > 0:
                    upstream = facts.leaving[router].index(route[place - 1] ^ 1)
                    back = story.place.request.return_bandwidth
                if place < len(route):
                    downstream, out = facts.leaving[router].index(route[place]), rate
                due[facts.names[router], call, (upstream, downstream, out, back)] += 1
    held = Counter(
        (router.config.name, call, (h.upstream, h.downstream, h.bandwidth, h.return_bandwidth))
        for router in seen.routers.values()
        for call, hops in router.signalling.reservations.hops.items()
        for h in hops
    )
    for name, call, holding in sorted(held - due):
        raise ViolationError(f"{name} holds {holding} for {call}, which is not due")
    for name, call, holding in sorted(due - held):
        raise ViolationError(f"{name} should hold {holding} for {call}, but does not")


def _load(database: "Database", link: int) -> object:
    return database.graph.available[link], database.graph.unreserved.get(link)


def _check_databases(seen: Always, working: set[int]) -> None:
    facts = seen.facts
    is_thinned = facts.flooding["scope"] != "flood"
    for number, router in seen.routers.items():
        for other in facts.reached(number, working):
            copy, original = router.database, seen.routers[other].database
            for link in facts.leaving[other]:
                if (
                    copy.graph.usable[link] != (link in working)
                    or copy.epoch[link] != original.epoch[link]
                    or not (is_thinned or _load(copy, link) == _load(original, link))
                ):
                    raise ViolationError(f"{router.config.name} is out of date about link {link}")


def _check_triggers(seen: Always, finished_at: int) -> None:
    policy = seen.facts.flooding
    is_plain = policy["news"] == "both" and policy["trigger_base"] == "last"
    is_held_down = seen.booked_at + policy["hold_down"] * 1e9 >= finished_at
    if not is_plain or policy["trigger"] == "off" or policy["trigger_floor"] or is_held_down:
        return
    for number, router in seen.routers.items():
        for link, own in zip(seen.facts.leaving[number], router.admission.links, strict=True):
            graph, whole = router.database.graph, (seen.facts.limit[link],) * 7
            advertised = (*graph.unreserved.get(link, whole), graph.available[link])
            for free, told in zip(
                (*(own.unreserved or whole), own.available), advertised, strict=True
            ):
                if own.up and abs(free - told) > policy["trigger"] * told:
                    raise ViolationError(f"link {link} has {free} free, but advertised {told}")


def _check_tunnels(seen: Always, working: set[int], finished_at: int) -> int:
    policy, signalling = seen.facts.flooding, seen.facts.signalling
    is_exact = (policy["scope"], policy["news"]) == ("flood", "both") and policy["trigger"] == 0
    if (
        not is_exact
        or policy["trigger_floor"]
        or signalling["trunk_reservation"]
        or seen.facts.rounds_down
    ):
        return 0
    wait = policy["hold_down"] + signalling.get("retry", 30) + _TIME_TO_HEAR
    if max(seen.booked_at, seen.changed_at) + wait * 1e9 > finished_at:
        return 0
    down = [s for s in seen.stories.values() if s.state == "down" and s.source in seen.routers]
    for story in down:
        if would_fit(seen, story, working):
            raise ViolationError(f"{story.place.call} is down, but would fit")
    return len(down)


def would_fit(seen: Always, story: Story, working: set[int]) -> bool:
    """Whether a route has room for a call without bounds, once the weaker calls are removed."""
    facts, request, terms = seen.facts, story.place.request, story.place.terms
    left = facts.limit.copy()
    for other in seen.stories.values():
        for route, rate in other.routes if other.priorities[1] <= story.priorities[0] else ():
            for link in route:
                left[link] -= rate
                left[link ^ 1] -= other.place.request.return_bandwidth
    links = {
        link
        for link in working
        if left[link] >= story.bandwidth
        and left[link ^ 1] >= request.return_bandwidth
        and facts.allows(terms, link)
    }
    if terms is not None and terms.explicit:
        steps = set(pairwise(terms.explicit))
        links = {link for link in links if (facts.source[link], facts.target[link]) in steps}
    return request.destination in facts.reached(story.source, links)
