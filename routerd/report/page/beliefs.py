"""Adds to the frames the beliefs of routers that were not sampled, from logs at debug level.

Such a log holds every advertisement that its router made or installed, so playing it back
rebuilds the router's database.
"""

from collections.abc import Iterator

from routerd.results.logs import LogFile
from routerd.results.samples import Belief, Sample, differences
from routerd.topology.numbering import Numbering
from routerd.units import SECOND

_MOST_DIFFERENCES = 60_000
_MOST_COMPARED = 20_000_000


def add_logged_beliefs(
    frames: list[Sample], logs: dict[int, LogFile], numbering: Numbering, ready_at: float
) -> None:
    """Take router after router, while there is room on the page."""
    links = {numbering.label(link): link for link in range(len(numbering.links))}
    sampled = {router for frame in frames for router in frame.beliefs}
    affordable = _MOST_COMPARED // max(1, len(frames) * len(links))
    times = [round((frame.t + ready_at) * SECOND) for frame in frames]
    room = _MOST_DIFFERENCES
    for router in [router for router in logs if router not in sampled][:affordable]:
        databases = _played_back(LogFile(logs[router].path), links, times)
        for frame, beliefs in zip(frames, databases, strict=True):
            if router in frame.dead:
                continue
            for port in numbering.ports[router]:
                if beliefs[port.link] is not None:
                    beliefs[port.link] = port.limit - frame.reserved[port.link]
            frame.beliefs[router] = differences(beliefs, frame.advertised)
            room -= len(frame.beliefs[router])
        if room < 0:
            return


def _played_back(log: LogFile, links: dict[str, int], times: list[int]) -> Iterator[list[Belief]]:
    """The database at each of these times. A link is usable while both its ends say so."""
    told: dict[int, Belief] = {}
    every_link = range(max(links.values(), default=-1) + 1)
    events = log.events()
    event = next(events, None)
    for time in times:
        while event is not None and round(event.t * SECOND) <= time:
            if event.event == "start":
                told.clear()
            elif event.event in ("advertise", "install") and event.link in links:
                told[links[event.link]] = None if event.up is False else event.available
            event = next(events, None)
        yield [None if told.get(link ^ 1) is None else told.get(link) for link in every_link]
