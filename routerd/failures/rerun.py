"""Makes it so that `routerd run` plays any one failure, exactly as it was played here.

A failure comes after the scenario's end, so its run needs a longer `duration` and one more event.
Neither may change what went before. So the scenario is first pinned: its traffic is given the stop
that the end implied, and its random faults are written out as events.
"""

from msgspec.structs import replace

from routerd.lab.faults.chaos import draw_faults, with_faults
from routerd.reading.yaml_writer import flow_yaml
from routerd.scenario.grammar import GRAMMAR
from routerd.scenario.schema import Event, Recording, Resizes, Scenario, Traffic
from routerd.topology.numbering import Numbering
from routerd.units import format_duration


def pinned(scenario: Scenario) -> Scenario:
    """The same scenario in virtual time, in a form that does not depend on its end."""
    traffic = tuple(_until(scenario.planned_end, stream) for stream in scenario.traffic)
    events = scenario.events
    if scenario.chaos is not None:
        numbering = Numbering(scenario.topology)
        events = with_faults(events, draw_faults(scenario, numbering), numbering)
    return replace(
        scenario, runtime="virtual", traffic=traffic, events=events, chaos=None, sweep=None
    )


def overrides(scenario: Scenario, event: Event, settle: int) -> list[str]:
    """The values of `--set` that add a failure to a pinned scenario, with logs."""
    written = flow_yaml(GRAMMAR.struct(Event).write(event))
    return [
        f"events.{len(scenario.events)}={written}",
        f"duration={format_duration(event.at + settle, exact=True)}",
        *["log=info"] * (scenario.log == "off"),
    ]


def _until(end: int, stream: Traffic) -> Traffic:
    if isinstance(stream, Recording):
        return replace(stream, calls=tuple(each for each in stream.calls if each[0] <= end))
    if isinstance(stream, Resizes):
        return replace(stream, resizes=tuple(each for each in stream.resizes if each[0] <= end))
    stop = end if stream.stop is None else min(stream.stop, end)
    return replace(stream, stop=max(stop, stream.start + 1))
