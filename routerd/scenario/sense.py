"""Whether an event makes sense after those before it, in a scenario or in a live lab."""

from collections.abc import Collection, Container

from routerd.reading.reader import quoted
from routerd.reading.scalars import nearest
from routerd.scenario.schema import Event


def senseless(event: Event, dead: Container[str]) -> str | None:
    """Why an event cannot be done while these routers are dead, if it cannot."""
    if event.kill is not None and event.kill in dead:
        return f"{quoted(event.kill)} is already dead; restart it first"
    if event.restart is not None and event.restart not in dead:
        return f"{quoted(event.restart)} is not dead; kill it first"
    if event.advertise is not None and event.advertise in dead:
        return f"{quoted(event.advertise)} is dead, so it cannot advertise; restart it first"
    return None


def unknown_call(name: str, known: Collection[str]) -> str:
    """Says that no call has this id."""
    return f"unknown call {quoted(name)}{nearest(name, known) or '; give a call that id'}"
