"""Max-min fairness: no flow can have more without taking from one that has no more than it."""

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush


def max_min_rates(routes: Sequence[Sequence[int]], room: Sequence[float]) -> list[float]:
    """Each route's rate, where link k has `room[k]` to share.

    The link that offers its unsettled flows the least is their bottleneck. Settling them can
    only raise what other links offer, so a stale entry in the heap is simply put back.
    """
    crossing: dict[int, list[int]] = {}
    for flow, route in enumerate(routes):
        for link in route:
            crossing.setdefault(link, []).append(flow)
    left = {link: float(room[link]) for link in crossing}
    unsettled = {link: len(flows) for link, flows in crossing.items()}
    offers = [(left[link] / unsettled[link], link) for link in crossing]
    heapify(offers)
    rates = [-1.0] * len(routes)
    while offers:
        offer, link = heappop(offers)
        if not unsettled[link]:
            continue
        share = max(0.0, left[link] / unsettled[link])
        if share > offer:
            heappush(offers, (share, link))
            continue
        for flow in crossing[link]:
            if rates[flow] < 0:
                rates[flow] = share
                for other in routes[flow]:
                    left[other] -= share
                    unsettled[other] -= 1
    return rates


def newcomer_rate(room: float, rates: Iterable[float]) -> float:
    """What one more flow would get on a link: flows below the fair share keep theirs."""
    ascending = sorted(rates)
    sharing = len(ascending) + 1
    for rate in ascending:
        if rate * sharing >= room:
            break
        room -= rate
        sharing -= 1
    return room / sharing
