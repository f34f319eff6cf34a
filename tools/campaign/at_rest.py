"""What must hold once the network has been left in peace, whether or not its faults have healed.

1. Every call has reached an outcome, and none is up past its holding time.
2. A call that is up is held by each router on its route, and nothing else is held anywhere.
3. Routers that can reach each other know which of their links work, and hold the same news of
   each, bandwidth aside if the scope thins it. What was advertised is within the trigger.
4. No router has taken a neighbour's datagram for a stranger's.

It reads routers' state and runs none of their code.
"""

from tools.campaign.always import Always
from tools.campaign.facts import ViolationError

_NO_PORT = -1

_Holding = tuple[int, int, int, int]  # the ports up and down stream, and the rates out and back


def check_at_rest(seen: Always, cut: set[int], finished_at: int) -> None:
    """`cut` links carry nothing. From `finished_at`, no call ended and no bandwidth was news."""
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


def _check_outcomes(seen: Always, finished_at: int) -> None:
    for call, story in seen.stories.items():
        source = seen.routers.get(story.source)
        if story.has_ended == (source is not None and call in source.calls.live):
            raise ViolationError(f"{call} is {story.state}, but its source disagrees")
        if story.has_ended:
            continue
        if story.state != "up" or story.up_at is None:
            raise ViolationError(f"{call} has no outcome: it is still in {story.state}")
        if story.place.hold is not None and story.up_at + story.place.hold < finished_at:
            raise ViolationError(f"{call} is up past its holding time")


def _check_holdings(seen: Always, working: set[int]) -> None:
    facts = seen.facts
    due: dict[tuple[str, str], _Holding] = {}
    for call, story in seen.stories.items():
        if story.state != "up":
            continue
        if not working.issuperset(story.route):
            raise ViolationError(f"{call} is up over a link that has failed")
        for place, router in enumerate(facts.routers_on(story.route)):
            upstream = downstream = _NO_PORT
            out = back = 0
            if place > 0:
                upstream = facts.leaving[router].index(story.route[place - 1] ^ 1)
                back = story.place.request.return_bandwidth
            if place < len(story.route):
                downstream, out = facts.leaving[router].index(story.route[place]), story.reserve
            due[facts.names[router], call] = upstream, downstream, out, back
    held = {
        (router.config.name, call): (h.upstream, h.downstream, h.bandwidth, h.return_bandwidth)
        for router in seen.routers.values()
        for call, hops in router.signalling.reservations.hops.items()
        for h in hops
    }
    for (name, call), _ in sorted(held.items() ^ due.items()):
        has, owes = held.get((name, call), "nothing"), due.get((name, call), "nothing")
        raise ViolationError(f"{name} holds {has} for {call}, but should hold {owes}")


def _check_databases(seen: Always, working: set[int]) -> None:
    facts = seen.facts
    is_thinned = facts.flooding["scope"] != "flood"
    for number, router in seen.routers.items():
        reached = [number]
        for other in reached:
            ends = {facts.target[link] for link in facts.leaving[other] if link in working}
            reached += ends.difference(reached)
            copy, original = router.database, seen.routers[other].database
            for link in facts.leaving[other]:
                if (
                    copy.graph.usable[link] != (link in working)
                    or copy.epoch[link] != original.epoch[link]
                    or not (
                        is_thinned or copy.graph.available[link] == original.graph.available[link]
                    )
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
            told = router.database.graph.available[link]
            if own.up and abs(own.available - told) > policy["trigger"] * told:
                raise ViolationError(f"link {link} has {own.available} free, but advertised {told}")
