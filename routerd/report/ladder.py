"""One call's messages as a ladder diagram: a rail for each router, and a rung for each message."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import groupby

from routerd.router.journal import LogEvent
from routerd.text import printable
from routerd.units import format_bandwidth

_LEAST_GAP = 16
_MOST_GAP = 28
_TIME_WIDTH = 11


def in_causal_order(events: Iterable[LogEvent]) -> Iterator[LogEvent]:
    """A call's events, given in order of time. Within one instant, it follows the messages."""
    turn: str | None = None
    for _, instant in groupby(events, key=lambda event: event.t):
        queues: dict[str, deque[LogEvent]] = {}
        for event in instant:
            queues.setdefault(event.router, deque()).append(event)
        while queues:
            if turn is None or turn not in queues:
                turn = min(
                    queues, key=lambda router: not queues[router][0].event.startswith("call")
                )
            event = queues[turn].popleft()
            if not queues[turn]:
                del queues[turn]
            yield event
            if event.event == "send":
                turn = event.to


def remark(event: LogEvent) -> str | None:
    """What the ladder says of an event that is not a message; None if it is left out."""
    route = " > ".join(event.route or ())
    rate = format_bandwidth(event.bandwidth or 0)
    return {
        "call_placed": f"placed: {rate}" + (f" to {event.to}" if event.to else ""),
        "attempt": f"attempt {event.attempt}: {route}",
        "crankback": event.cause and f"{event.link} refuses ({event.cause}): crankback",
        "repair": f"{event.link} refuses; repaired here: {route}",
        "call_up": f"up: {rate} on {route}",
        "call_broken": f"lost {event.link}" if event.cause else f"{event.link} has failed",
        "preempt": f"preempted on {event.link}, for {event.by}",
        "resize": f"cannot resize to {rate}" if event.cause else f"resized to {rate}",
        "move": f"moved to {route}",
        "switch": f"switched to its standby: {route}",
        "standby": f"standby: {route}",
        "unprotected": "no standby: unprotected",
        "call_down": "down",
        "call_blocked": f"blocked in {event.reason}",
        "call_released": "released",
        "call_dropped": "dropped",
    }.get(event.event)


def rails(events: list[LogEvent]) -> list[str]:
    """The routers that a call touched, from the source on, with the destination last."""
    touched = dict.fromkeys(name for e in events for name in (e.router, e.message and e.to) if name)
    destination = next((e.to for e in events if e.event == "call_placed"), None)
    return sorted(touched, key=lambda name: name == destination)


def ladder(events: Iterable[LogEvent]) -> Iterator[str]:
    """The diagram's lines."""
    ordered = list(in_causal_order(events))
    routers = rails(ordered)
    names = [printable(name) for name in routers]
    gap = min(_MOST_GAP, max(_LEAST_GAP, *(len(name) + 2 for name in names)))
    column = {router: index * gap for index, router in enumerate(routers)}
    header = "".join(f"{name[: gap - 1]:{gap}}" for name in names[:-1]) + names[-1]
    yield f"{'time':>{_TIME_WIDTH}}  {header}"
    for event in ordered:
        row = list((" " * (gap - 1)).join("|" * len(routers)))
        here, text = column[event.router], remark(event)
        if event.event == "send" and event.to is not None:
            there = column[event.to]
            shaft = f" {event.message} ".center(abs(there - here) - 2, "-")
            row[min(here, there) + 1 : max(here, there)] = (
                shaft + ">" if there > here else "<" + shaft
            )
        elif text:
            row[here] = "x" if event.event in ("crankback", "repair", "preempt") else "*"
        else:
            continue
        yield f"{event.t:{_TIME_WIDTH}.6f}  {''.join(row)}  {text or ''}".rstrip()
