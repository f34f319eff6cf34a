"""Refuses settings that contradict each other."""

from collections.abc import Iterator

from routerd.reading.nodes import Node
from routerd.router.policy import policy_mistakes
from routerd.scenario.schema import Scenario
from routerd.units import format_duration


def contradictions(scenario: Scenario, document: Node) -> Iterator[tuple[Node, str]]:
    """Each mistake among the keys outside `topology`, `traffic` and `events`."""
    flooding = scenario.flooding
    if scenario.duration == 0:
        yield document.at("duration"), "must be longer than 0; leave it out to end with the events"
    elif scenario.duration and scenario.warmup >= scenario.duration and not scenario.steered:
        yield (
            document.at("warmup"),
            f"{format_duration(scenario.warmup)} leaves nothing of the duration, "
            f"{format_duration(scenario.duration)}; shorten warmup or lengthen duration",
        )
    for block, keys, cause in policy_mistakes(scenario.adjacency, flooding, scenario.signalling):
        stated = (key for key in keys if key in document.at(block).entries)
        yield document.at(block, next(stated, keys[0])), cause
    if flooding.delivery == "instant":
        delivery = document.at("flooding", "delivery")
        if flooding.scope != "flood":
            cause = f"instant shares one database, which scope: {flooding.scope} cannot thin"
            yield delivery, f"{cause}; use delivery: wire or scope: flood"
        if scenario.runtime != "virtual":
            cause = f"instant needs virtual time, but the runtime is {scenario.runtime}"
            yield delivery, f"{cause}; use delivery: wire or runtime: virtual"
