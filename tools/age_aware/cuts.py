"""What MCI blocks even with perfect routing, for want of room on the links out of four regions.

The calls of a run are offered again. Each region's links out are pooled, as are its links in, and
all other links have no limit. A call is taken whenever it fits.
"""

from collections import Counter
from heapq import heappop, heappush
from statistics import fmean

from routerd.lab.traffic.arrivals import Offer, arrivals
from routerd.lab.traffic.pairs import hop_table
from routerd.scenario.load import load_scenario
from routerd.topology.numbering import Numbering
from tools.age_aware.settings import MCI, SEEDS, STALE, Keys
from tools.age_aware.tables import markdown

REGIONS = (
    {"Sacramento"},
    {"Houston", "Pompano Beach"},
    {"Downers Grove", "North Royalton"},
    {"Seattle", "San Francisco", "Sacramento", "Los Angeles", "Rialto"},
)

_Cut = tuple[int, bool]  # a region's place in the list, and whether this is its way out


def table() -> str:
    """On the calls on which the algorithms are compared."""
    shares = [blocking(MCI, seed) for seed in SEEDS]
    row = ("MCI", "Perfect routing", f"{fmean(shares):.2%}")
    return markdown(("Network", "Setting", "Blocked"), [row])


def blocking(keys: Keys, seed: int) -> float:
    """The share of the bandwidth that is blocked after the warm-up."""
    scenario = load_scenario(STALE, keys | {"seed": seed})
    numbering = Numbering(scenario.topology)
    names, room = numbering.names, Counter[_Cut]()
    for link, port in enumerate(numbering.links):
        room.update(dict.fromkeys(_crossed(*numbering.routers_on((link,))), port.capacity))
    ends: list[tuple[int, int, list[_Cut]]] = []
    offered = blocked = 0
    for offer in arrivals(scenario, numbering, hop_table(numbering), scenario.planned_end):
        assert isinstance(offer, Offer)
        while ends and ends[0][0] <= offer.at:
            _, freed, cuts = heappop(ends)
            room.update(dict.fromkeys(cuts, freed))
        request, hold = offer.place.request, offer.place.hold or 0
        cuts = _crossed(names[offer.source], names[request.destination])
        if fits := all(room[cut] >= request.bandwidth for cut in cuts):
            room.subtract(dict.fromkeys(cuts, request.bandwidth))
            heappush(ends, (offer.at + hold, request.bandwidth, cuts))
        if offer.at >= scenario.warmup:
            offered += request.bandwidth
            blocked += 0 if fits else request.bandwidth
    return blocked / offered


def _crossed(source: str, destination: str) -> list[_Cut]:
    return [
        (place, source in region)
        for place, region in enumerate(REGIONS)
        if (source in region) != (destination in region)
    ]
