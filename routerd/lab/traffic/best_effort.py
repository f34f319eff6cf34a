"""Best-effort flows, as a fluid model (Ma and Steenkiste, section 4.3). No packet is sent.

1. A flow takes the route with the least Σ 1 ÷ rᵢ, where rᵢ is the max-min fair rate that it
   would get on link i. It keeps that route unless a link on it fails.
2. Flows share the unreserved capacity max-min fairly. The rates change whenever a flow or a
   reservation starts or ends.
3. Their throughput is the bits sent ÷ the time taken, each summed over all flows.
4. Time is a float, in seconds since an origin. A float grows coarser as it grows, so the origin
   moves to the present whenever rounding could cost a millionth of the time that flows take.
"""

from heapq import heappop, heappush
from math import inf, ulp

from msgspec import Struct

from routerd.lab.traffic.arrivals import FlowOffer
from routerd.lab.traffic.fair_share import max_min_rates, newcomer_rate
from routerd.results.summary import BestEffortFigures
from routerd.topology.numbering import Numbering
from routerd.units import SECOND

_LEAST_RATE = 1e-3  # a link that is all reserved is a last resort, but still a way
_MOST_ERROR = 1e-6


class Flow(Struct):
    """A flow under way. Amounts are bits, and the rate is bit/s."""

    offer: FlowOffer
    route: tuple[int, ...]
    unsent: float
    rate: float = 0.0


class BestEffort:
    """The flows. Times are the scenario's; those that start before `warmup` are not counted."""

    def __init__(self, numbering: Numbering, warmup: int) -> None:
        self.flows: list[Flow] = []
        self._numbering = numbering
        self._warmup = warmup
        self._room = [port.capacity for port in numbering.links]
        self._working = bytes([1]) * len(self._room)
        self._origin = 0
        self._now = 0.0
        self._fastest = 0  # of the counted flows, were each alone on its route
        self._least_seconds = 0.0  # that they would then take together
        self._counts = {"flows": 0, "completed": 0, "unroutable": 0}
        self._bits = self._seconds = 0.0

    def start(self, offer: FlowOffer) -> None:
        """A flow arrives."""
        self._flow_until(offer.at)
        self._counts["flows"] += offer.at >= self._warmup
        flow = Flow(offer, (), 8 * offer.size)
        self._admit(flow)
        if flow.route and offer.at >= self._warmup:
            self._keep_time_fine(flow)

    def on_load(self, now: int, rates: dict[int, int], sign: int) -> None:
        """A call's reservations, by link, start (+1) or end (−1)."""
        self._flow_until(now)
        for link, rate in rates.items():
            self._room[link] -= sign * rate
        self._share()

    def on_topology(self, now: int, working: bytes) -> None:
        """Links have failed or come back."""
        self._flow_until(now)
        self._working = working
        flows = self.flows
        self.flows = [flow for flow in flows if all(working[link] for link in flow.route)]
        self._share()
        for flow in flows:
            if not all(working[link] for link in flow.route):
                self._admit(flow)

    def figures(self, end: int) -> BestEffortFigures:
        """The summary's figures. A flow that is under way counts for what it has sent."""
        self._flow_until(end)
        for flow in self.flows:
            self._close(flow)
        self.flows = []
        throughput = self._bits / self._seconds if self._seconds else 0.0
        if self._origin:  # else the last bits stay as they fall, since fingerprints rest on them
            throughput = min(throughput, float(self._fastest))
        return {
            "flows": self._counts["flows"],
            "completed": self._counts["completed"],
            "unroutable": self._counts["unroutable"],
            "throughput": throughput,
        }

    def _admit(self, flow: Flow) -> None:
        flow.route = self._shortest_distance(flow.offer.source, flow.offer.destination)
        if flow.route:
            self.flows.append(flow)
            self._share()
            if flow.offer.at >= self._warmup:
                self._fastest = max(self._fastest, self._capacity(flow))
        else:
            self._close(flow, "unroutable")

    def _capacity(self, flow: Flow) -> int:
        return min(self._numbering.links[link].capacity for link in flow.route)

    def _keep_time_fine(self, flow: Flow) -> None:
        """Rule 4."""
        self._least_seconds += flow.unsent / max(1, self._capacity(flow))
        if ulp(self._now) * self._counts["flows"] > _MOST_ERROR * self._least_seconds:
            self._now -= self._clock(flow.offer.at)
            self._origin = flow.offer.at

    def _clock(self, time: int) -> float:
        return (time - self._origin) / SECOND

    def _share(self) -> None:
        rates = max_min_rates([flow.route for flow in self.flows], self._room)
        for flow, rate in zip(self.flows, rates, strict=True):
            flow.rate = rate

    def _flow_until(self, time: int) -> None:
        """Send at the present rates, stopping to share again wherever a flow ends."""
        end = self._clock(time)
        while (span := end - self._now) > 0:
            needs = [flow.unsent / flow.rate if flow.rate else inf for flow in self.flows]
            step = min([span, *needs])
            self._now = end if step == span else self._now + step
            going = []
            for flow, need in zip(self.flows, needs, strict=True):
                if need <= step:
                    flow.unsent = 0
                    self._close(flow, "completed")
                else:
                    flow.unsent -= flow.rate * step
                    going.append(flow)
            if len(going) < len(self.flows):
                self.flows = going
                self._share()

    def _close(self, flow: Flow, outcome: str | None = None) -> None:
        if flow.offer.at >= self._warmup:
            self._bits += 8 * flow.offer.size - flow.unsent
            self._seconds += self._now - self._clock(flow.offer.at)
            if outcome is not None:
                self._counts[outcome] += 1

    def _shortest_distance(self, source: int, destination: int) -> tuple[int, ...]:
        """Rule 1, by Dijkstra's method. Empty if there is no way."""
        rates: dict[int, list[float]] = {}
        for flow in self.flows:
            for link in flow.route:
                rates.setdefault(link, []).append(flow.rate)
        reached = set()
        frontier: list[tuple[float, int, tuple[int, ...]]] = [(0.0, source, ())]
        while frontier:
            distance, router, route = heappop(frontier)
            if router == destination:
                return route
            if router in reached:
                continue
            reached.add(router)
            for port in self._numbering.ports[router]:
                if self._working[port.link] and port.neighbor not in reached:
                    rate = newcomer_rate(self._room[port.link], rates.get(port.link, ()))
                    further = distance + 1 / max(rate, _LEAST_RATE)
                    heappush(frontier, (further, port.neighbor, (*route, port.link)))
        return ()
