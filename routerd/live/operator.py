"""What a user may ask of a lab that is up, checked against the lab as it stands."""

from collections.abc import Mapping
from itertools import count

from msgspec.structs import replace

from routerd.errors import InputError, suggest
from routerd.lab.lab import Lab
from routerd.router.console import TABLES
from routerd.scenario.calls import random_stream_of
from routerd.scenario.load import load_event
from routerd.scenario.schema import Event, Recording
from routerd.scenario.sense import senseless, unknown_call


def call_named_by(event: Event) -> str | None:
    """The call that an event places, resizes, releases or expects something of."""
    if event.call is not None:
        return event.call.id
    about = event.expect or event.resize
    return event.release if about is None else about.call


class Operator:
    """Reads a user's events, and asks the routers for their tables."""

    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self._fresh_ids = (f"call-{serial}" for serial in count(1))
        recordings = (stream for stream in lab.scenario.traffic if isinstance(stream, Recording))
        lab.calls.watch(call.id for recording in recordings for _, call in recording.calls)
        lab.calls.watch(tunnel.id for tunnel in lab.scenario.tunnels)
        lab.calls.watch(event.call.id for event in lab.events if event.call)

    async def show(self, name: str, table: str) -> object:
        """One of a router's tables."""
        lab = self._lab
        if table not in TABLES:
            hint = suggest(str(table), TABLES) or f"; the tables are {', '.join(TABLES)}"
            raise InputError(f"there is no table '{table}'{hint}")
        if (router := lab.numbering.numbers.get(name)) is None:
            raise InputError(f"there is no router '{name}'{suggest(name, lab.numbering.names)}")
        if router not in lab.network.dead:
            [answer] = await lab.runtime.ask([router], TABLES[table]())
            if router not in lab.network.dead:
                return answer
        raise InputError(f"router {name} is dead; a restart event starts it again")

    def admit(self, written: str | Mapping[str, object]) -> Event:
        """An event for now, if it makes sense now. A call with no id gets `call-N`."""
        lab = self._lab
        event = replace(load_event(written, lab.scenario), at=lab.now)
        if event.call is not None:
            call = event.call.id or next(id for id in self._fresh_ids if not self._is_taken(id))
            if self._is_taken(call):
                raise InputError(f"the call id '{call}' is taken; choose another, or leave it out")
            lab.calls.watch([call])
            return replace(event, call=replace(event.call, id=call))
        if (named := call_named_by(event)) is not None:
            self._check_known(named, must_be_placed=event.expect is None)
        if cause := senseless(event, {lab.numbering.names[router] for router in lab.network.dead}):
            raise InputError(cause)
        return event

    def _is_taken(self, call: str) -> bool:
        return call in self._lab.calls.watched or bool(random_stream_of(call, self._lab.scenario))

    def _check_known(self, call: str, must_be_placed: bool) -> None:
        calls = self._lab.calls
        if call not in calls.watched and call not in calls.live:
            raise InputError(unknown_call(call, calls.watched))
        calls.watch([call])
        if must_be_placed and calls.watched[call] is None:
            raise InputError(f"the call '{call}' has not been placed yet")
