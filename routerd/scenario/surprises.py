"""Notes on a scenario that is valid, but may not do what its author expects."""

from collections.abc import Iterator

from routerd.routing.catalog import name_of
from routerd.scenario.schema import Scenario
from routerd.units import format_duration

FROZEN = "no hold ends, no call arrives and no change of bandwidth is advertised"
"""What stops at the end of a run."""


def surprises(scenario: Scenario) -> Iterator[str]:
    """At most one note of each kind."""
    yield from _ignored_metrics(scenario)
    yield from _windows_past_the_end(scenario)


def _ignored_metrics(scenario: Scenario) -> Iterator[str]:
    if scenario.routing.link_cost != "hops":
        return
    links = scenario.topology.links
    metrics = {metric for link in links for metric in (link.metric, link.metric_back)}
    if len(metrics - {None}) > 1:
        yield (
            f"the links' metrics differ, but {name_of(scenario.routing)} counts hops and ignores"
            " them; to route by metric, set routing.algorithm to cspf"
        )


def _windows_past_the_end(scenario: Scenario) -> Iterator[str]:
    """Convergence goes on after the end, so a window for that is no surprise."""
    if (end := scenario.duration) is None:
        return
    late = [
        (event.at, event.at + event.expect.within)
        for event in scenario.events
        if event.expect and event.expect.converged is None and event.at + event.expect.within > end
    ]
    if late:
        at, until, ends = (format_duration(time, exact=True) for time in (*late[0], end))
        others = f" (and {len(late) - 1:,} more)" if len(late) > 1 else ""
        yield (
            f"the window of the expectation at {at}{others} lasts until {until}, past the end of"
            f" the run at {ends}, after which {FROZEN}; lengthen duration, or shorten within"
        )
