"""What a live lab has played, as a scenario that plays it again.

It holds the lab's own events and random faults as far as they came, and what the user did, each at
its time. Nothing in it comes after its end, and every event in it makes sense where it stands.
"""

from collections.abc import Iterator
from operator import attrgetter

from msgspec.structs import replace

from routerd.lab.lab import Lab
from routerd.scenario.schema import Event, Recording, Resizes, Scenario, Traffic
from routerd.scenario.sense import senseless


def played_scenario(lab: Lab, end: int) -> Scenario:
    """All that happened before `end`."""
    scenario, end = lab.scenario, max(1, end)
    return replace(
        scenario,
        duration=end,
        warmup=scenario.warmup if scenario.steered or scenario.warmup < end else 0,
        traffic=tuple(_until(stream, scenario.planned_end, end) for stream in scenario.traffic),
        events=tuple(_events(lab, end)),
        chaos=None,
    )


def _events(lab: Lab, end: int) -> Iterator[Event]:
    dead: set[str] = set()
    for event in sorted([*lab.events, *lab.unscripted], key=attrgetter("at")):
        is_over = event.at + (event.expect.within if event.expect else 0) < end
        is_unnoticed = event.kill is not None and lab.scenario.adjacency.hello is None
        if is_over and not is_unnoticed and not senseless(event, dead):
            yield event
            if router := event.kill or event.restart:
                dead ^= {router}


def _until(stream: Traffic, planned_end: int, end: int) -> Traffic:
    """A stream that never began keeps its place in the list, which the others' draws go by."""
    last = min(planned_end, end - 1)
    if isinstance(stream, Recording):
        return Recording(tuple(timed for timed in stream.calls if timed[0] <= last))
    if isinstance(stream, Resizes):
        return Resizes(tuple(timed for timed in stream.resizes if timed[0] <= last))
    stop = min(planned_end, end, end if stream.stop is None else stream.stop)
    return replace(stream, stop=stop) if stream.start < stop else Recording(())
