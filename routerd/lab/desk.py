"""Serves a live lab's user: lists its routers, shows their tables, and applies events."""

import asyncio
from time import monotonic

from msgspec.structs import replace

from routerd.errors import InputError, suggest
from routerd.lab.expectations import describe
from routerd.lab.requests import Do, ListRouters, Reply, Request, Show
from routerd.lab.timeline import Timeline
from routerd.router.console import TABLES
from routerd.runtime.control import Connection
from routerd.scenario.calls import random_stream_of
from routerd.scenario.load import load_event
from routerd.scenario.schema import Event, Expect, Recording

_LOOK_EVERY = 0.01  # real seconds
_CALL_PATIENCE = 5.0


class Desk:
    """Each request is served by a task of its own, beside the timeline."""

    def __init__(self, timeline: Timeline) -> None:
        self._lab = lab = timeline.lab
        self._pace = timeline.pace
        self._tasks: set[asyncio.Task[None]] = set()
        recordings = (stream for stream in lab.scenario.traffic if isinstance(stream, Recording))
        lab.ledger.watch(call.id for recording in recordings for _, call in recording.calls)
        lab.ledger.watch(event.call.id for event in lab.events if event.call)

    def on_request(self, connection: Connection, request: Request) -> None:
        """Start to serve a request."""
        task = asyncio.create_task(self._serve(connection, request))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        connection.on_close = task.cancel

    async def _serve(self, connection: Connection, request: Request) -> None:
        try:
            connection.send(Reply(await self._answer(request)))
        except InputError as error:
            connection.send(Reply(refusal=str(error)))
        except Exception:
            connection.close()
            raise

    async def _answer(self, request: Request) -> object:
        if isinstance(request, ListRouters):
            return [self._describe(router) for router in range(len(self._lab.numbering.names))]
        self._check_running()
        if isinstance(request, Show):
            return await self._show(request)
        return await self._do(request)

    def _check_running(self) -> None:
        if self._pace.stage != "running":
            doing = "still starting" if self._pace.stage == "starting" else "going down"
            raise InputError(f"the lab is {doing}")

    def _describe(self, router: int) -> dict[str, object]:
        lab = self._lab
        pid = None if router in lab.network.dead else lab.runtime.pid(router)
        state = "dead" if router in lab.network.dead else "starting" if pid is None else "running"
        return {"name": lab.numbering.names[router], "pid": pid, "state": state}

    async def _show(self, request: Show) -> object:
        lab, name = self._lab, request.router
        if (router := lab.numbering.numbers.get(name)) is None:
            raise InputError(f"there is no router '{name}'{suggest(name, lab.numbering.names)}")
        if router not in lab.network.dead:
            [table] = await lab.runtime.ask([router], TABLES[request.table]())
            if router not in lab.network.dead:
                return table
        raise InputError(f"router {name} is dead; a restart event starts it again")

    async def _do(self, request: Do) -> tuple[bool, str]:
        lab = self._lab
        event = replace(load_event(request.event, lab.scenario), at=lab.now)
        self._refuse_if_senseless(event)
        if event.expect is not None:
            holds, found = await self._await(event.expect)
            verdict = f"{'ok' if holds else 'FAIL'}  {describe(event.expect)}"
            return holds, verdict if holds else f"{verdict}; found: {found}"
        if event.call is not None:
            lab.ledger.watch([event.call.id])
        await asyncio.shield(lab.apply(event))  # a user who leaves must not leave it half done
        call = event.release if event.call is None else event.call.id
        return True, "" if call is None else f"call {call}: {await self._outcome(call)}"

    def _refuse_if_senseless(self, event: Event) -> None:
        """The checks that a scenario's timeline gets, against the lab as it stands."""
        lab, ledger = self._lab, self._lab.ledger
        if event.call is not None:
            call = event.call.id
            if call in ledger.watched or random_stream_of(call, lab.scenario):
                raise InputError(f"the call id '{call}' is taken; choose another, or leave it out")
        named = event.expect.call if event.expect else event.release
        if named is not None:
            if named not in ledger.watched and named not in ledger.live:
                raise InputError(f"unknown call '{named}'{suggest(named, ledger.watched)}")
            ledger.watch([named])
            if event.release is not None and ledger.watched[named] is None:
                raise InputError(f"the call '{named}' has not been placed yet")
        dead = {lab.numbering.names[router] for router in lab.network.dead}
        if event.kill in dead:
            raise InputError(f"router {event.kill} is already dead; restart it first")
        if event.restart is not None and event.restart not in dead:
            raise InputError(f"router {event.restart} is not dead; kill it first")

    async def _await(self, expect: Expect) -> tuple[bool, str]:
        give_up = self._lab.now + expect.within
        while True:
            is_last = self._lab.now >= give_up
            holds, found = await self._lab.inspector.check(expect)
            if holds or is_last:
                return holds, found
            await asyncio.sleep(_LOOK_EVERY)
            self._check_running()

    async def _outcome(self, call: str) -> str:
        """What has become of a call, once its set-up has had a moment to end."""
        record, give_up = self._lab.ledger.watched[call], monotonic() + _CALL_PATIENCE
        while record is not None and record.state == "setup" and monotonic() < give_up:
            await asyncio.sleep(_LOOK_EVERY)
        self._check_running()
        return (await self._lab.inspector.check(Expect(call=call)))[1]
