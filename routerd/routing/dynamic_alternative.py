"""The widest route at the fewest hops, then a wider one a hop longer (Jia, section 5)."""

from routerd.routing.by_hop_count import ByHopCount
from routerd.routing.precomputed import PrecomputedOptions


class DynamicAlternativeOptions(
    PrecomputedOptions, frozen=True, kw_only=True, tag="dynamic-alternative"
):
    """It has no keys of its own."""


class DynamicAlternative(ByHopCount[DynamicAlternativeOptions]):
    summary = "Precomputed: the widest shortest route, then a wider one a hop longer"
    spare_hops = 1
