"""When a scenario's random faults may happen, and what is wrong with its `chaos:` block."""

from routerd.reading.nodes import Node
from routerd.reading.scalars import listed
from routerd.scenario.events import Mistakes
from routerd.scenario.schema import FAULT_KINDS, Chaos, Scenario
from routerd.units import SECOND, format_duration

MAX_FAULTS = 100_000
_SILENT = ("cut", "one-way", "crash", "restart")
"""Only hellos reveal these."""


def window(chaos: Chaos, scenario: Scenario) -> tuple[int, int]:
    """From when to when faults may be in force. By default, the last tenth is left quiet."""
    if chaos.stop is None:
        return chaos.start, chaos.start + (scenario.planned_end - chaos.start) * 9 // 10
    return chaos.start, min(chaos.stop, scenario.duration or chaos.stop)


def chaos_mistakes(scenario: Scenario, node: Node) -> Mistakes:
    """Each mistake in the block, which stands at this node."""
    chaos = scenario.chaos
    if chaos is None:
        return
    start, stop = window(chaos, scenario)
    if chaos.stop is None and not scenario.planned_end:
        yield node, "the faults have no end; give the scenario a duration, or chaos a stop"
    elif stop <= start:
        end = scenario.planned_end if chaos.stop is None else stop
        cause = f"faults would start at {format_duration(start)} and end by {format_duration(end)}"
        yield node.at("start"), f"{cause}; start them earlier, or end them later"
    elif chaos.rate * (stop - start) / SECOND > MAX_FAULTS:
        cause = f"this would draw over the limit of {MAX_FAULTS:,} faults"
        yield node.at("rate"), f"{cause}; lower the rate, or set an earlier stop"
    if not chaos.kinds:
        yield node.at("kinds"), "name at least one kind of fault, or write chaos: off"
    silent = [kind for kind in _SILENT if kind in chaos.kinds]
    if silent and scenario.adjacency.hello is None:
        others = ", ".join(kind for kind in FAULT_KINDS if kind not in _SILENT)
        cause = f"with hello: off no neighbour would notice {listed(silent, 'or')}"
        yield node.at("kinds"), f"{cause}; set adjacency.hello, or write kinds: [{others}]"
