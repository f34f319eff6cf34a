"""Refuses settings that contradict each other."""

from collections.abc import Iterator

from routerd.reading.nodes import Node
from routerd.scenario.schema import Scenario
from routerd.units import format_duration


def contradictions(scenario: Scenario, document: Node) -> Iterator[tuple[Node, str]]:
    """Each mistake among the keys outside `topology`, `traffic` and `events`."""
    adjacency, flooding = scenario.adjacency, scenario.flooding
    if scenario.duration == 0:
        yield document.at("duration"), "must be longer than 0; leave it out to end with the events"
    elif scenario.duration is not None and scenario.warmup >= scenario.duration:
        yield (
            document.at("warmup"),
            f"{format_duration(scenario.warmup)} leaves nothing of the duration, "
            f"{format_duration(scenario.duration)}; shorten warmup or lengthen duration",
        )
    if adjacency.hello == 0:
        yield document.at("adjacency", "hello"), "must be longer than 0; write off for no hellos"
    elif adjacency.hello is not None and adjacency.dead <= adjacency.hello:
        blamed = "dead" if "dead" in document.at("adjacency").entries else "hello"
        yield (
            document.at("adjacency", blamed),
            f"dead ({format_duration(adjacency.dead)}) must be longer than hello "
            f"({format_duration(adjacency.hello)}); four times as long is usual",
        )
    elif adjacency.dead == 0:
        yield document.at("adjacency", "dead"), "must be longer than 0"
    if flooding.period == 0:
        yield document.at("flooding", "period"), "must be longer than 0; write off for no timer"
    if flooding.delivery == "instant":
        delivery = document.at("flooding", "delivery")
        if flooding.scope != "flood":
            cause = f"instant shares one database, which scope: {flooding.scope} cannot thin"
            yield delivery, f"{cause}; use delivery: wire or scope: flood"
        if scenario.runtime != "virtual":
            cause = f"instant needs virtual time, but the runtime is {scenario.runtime}"
            yield delivery, f"{cause}; use delivery: wire or runtime: virtual"
