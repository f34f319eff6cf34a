"""A log event as people read it."""

from routerd.router.journal import LogEvent
from routerd.text import printable
from routerd.units import format_bandwidth, format_size

_EVENT_WIDTH = 13


def details(event: LogEvent) -> str:
    """All that an event says beyond its time, its router and its kind."""
    parts = [
        event.call,
        event.message,
        event.link if event.message is None else None,
        None if event.to is None else f"to {event.to}",
        None if event.up is None else "down",
        None if event.bandwidth is None else format_bandwidth(event.bandwidth),
        None if event.available is None else f"{format_bandwidth(event.available)} available",
        None if event.buffer is None else f"buffer {format_size(event.buffer)}",
        None if event.attempt is None else f"attempt {event.attempt}",
        None if event.route is None else " > ".join(event.route),
        None if event.by is None else f"for {event.by}",
        None if event.cause is None else f"({event.cause})",
        None if event.reason is None else f"(in {event.reason})",
    ]
    return "  ".join(part for part in parts if part is not None)


def log_line(event: LogEvent, router_width: int = 0) -> str:
    """One line, safe for a terminal."""
    head = f"{event.t:11.6f}  {event.router:{router_width}}  {event.event:{_EVENT_WIDTH}}"
    return printable(f"{head}  {details(event)}".rstrip())
