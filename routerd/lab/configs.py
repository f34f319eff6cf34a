"""Turns a scenario into one configuration for each router."""

from msgspec.structs import replace

from routerd.router.config import RouterConfig
from routerd.scenario.schema import CallStream, Recording, Scenario
from routerd.topology.numbering import Numbering


def router_configs(
    scenario: Scenario,
    numbering: Numbering,
    by_reference: bool = False,
    engineered: bool = True,
    tapped: bool = False,
    keeps_ages: bool = True,
    on_loopback: bool = False,
) -> list[RouterConfig]:
    """With `by_reference`, each link that the scenario never impairs is marked lossless."""
    callers = None if scenario.steered else _callers(scenario)
    impaired = set() if scenario.steered else _impaired(scenario, numbering)
    return [
        RouterConfig(
            name=name,
            number=number,
            router_count=len(numbering.names),
            link_count=len(numbering.links),
            ports=tuple(
                replace(port, lossless=by_reference and port.link not in impaired)
                for port in numbering.ports[number]
            ),
            buffer=numbering.buffers[number],
            places_calls=callers is None or name in callers,
            engineered=engineered,
            two_lanes=not by_reference,
            keeps_ages=keeps_ages,
            on_loopback=on_loopback,
            seed=scenario.seed,
            log=scenario.log,
            tapped=tapped,
            adjacency=scenario.adjacency,
            flooding=scenario.flooding,
            routing=scenario.routing,
            signalling=scenario.signalling,
            processing=scenario.processing,
        )
        for number, name in enumerate(numbering.names)
    ]


def _callers(scenario: Scenario) -> set[str] | None:
    """The routers that may place a call; None for all."""
    callers = {event.call.source for event in scenario.events if event.call}
    for stream in scenario.traffic:
        if isinstance(stream, Recording):
            callers.update(call.source for _, call in stream.calls)
        elif isinstance(stream, CallStream):
            if stream.uneven:
                callers.update(*stream.uneven.sets)
            if stream.pairs is not None:
                callers.update(demand.source for demand in stream.pairs)
            elif stream.sources is not None:
                callers.update(stream.sources)
            else:
                return None
    return callers


def _impaired(scenario: Scenario, numbering: Numbering) -> set[int]:
    named = (event.impair.link for event in scenario.events if event.impair)
    links = {k for ref in named for k in numbering.between(ref.source, ref.target, ref.ordinal)}
    return links | {link ^ 1 for link in links}
