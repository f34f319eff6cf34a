"""Serves a live lab's user: lists its routers, shows their tables, and applies events."""

import asyncio
from contextlib import closing
from time import monotonic

from msgspec.structs import replace

from routerd.errors import InputError, suggest
from routerd.lab.lab import Lab
from routerd.lab.pace import Pace
from routerd.lab.watch import Watch
from routerd.live.messages import Do, LabRequest, ListRouters, Reply, Show
from routerd.results.summary import Verdict
from routerd.router.console import TABLES
from routerd.runtime.control.connection import Connection
from routerd.scenario.calls import random_stream_of
from routerd.scenario.load import load_event
from routerd.scenario.schema import Event, Expect, Recording
from routerd.scenario.sense import senseless, unknown_call
from routerd.units import SECOND

_LOOK_EVERY = 0.01  # real seconds
_CALL_PATIENCE = 5.0


class LabServer:
    """Each request is served by a task of its own, beside the timeline."""

    def __init__(self, lab: Lab, pace: Pace) -> None:
        self._lab = lab
        self._pace = pace
        self._tasks: set[asyncio.Task[None]] = set()
        recordings = (stream for stream in lab.scenario.traffic if isinstance(stream, Recording))
        lab.calls.watch(call.id for recording in recordings for _, call in recording.calls)
        lab.calls.watch(tunnel.id for tunnel in lab.scenario.tunnels)
        lab.calls.watch(event.call.id for event in lab.events if event.call)

    def on_request(self, connection: Connection, request: LabRequest) -> None:
        """Start to serve a request."""
        task = asyncio.create_task(self._serve(connection, request))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        connection.on_close = task.cancel

    async def _serve(self, connection: Connection, request: LabRequest) -> None:
        try:
            connection.send(Reply(await self._answer(request)))
        except InputError as error:
            connection.send(Reply(refusal=str(error)))
        except Exception:
            connection.close()
            raise

    async def _answer(self, request: LabRequest) -> object:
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
            verdict = await self._await(Watch(lab, self._pace, event.at, event.expect))
            found = f"{verdict['expect']}; found: {verdict['found']}"
            if not verdict["ok"]:
                return False, f"FAIL  {found}"
            is_excused = "excused" in verdict and event.expect.within > 0  # else it asks of now
            return True, f"ok  {found if is_excused else verdict['expect']}"
        if event.call is not None:
            lab.calls.watch([event.call.id])
        await asyncio.shield(lab.apply(event))  # a user who leaves must not leave it half done
        call = event.call.id if event.call else event.resize.call if event.resize else event.release
        return True, "" if call is None else f"call {call}: {await self._outcome(call)}"

    def _refuse_if_senseless(self, event: Event) -> None:
        """The checks that a scenario's timeline gets, against the lab as it stands."""
        lab, calls = self._lab, self._lab.calls
        if event.call is not None:
            call = event.call.id
            if call in calls.watched or random_stream_of(call, lab.scenario):
                raise InputError(f"the call id '{call}' is taken; choose another, or leave it out")
        named = (
            event.expect.call
            if event.expect
            else event.resize.call
            if event.resize
            else event.release
        )
        if named is not None:
            if named not in calls.watched and named not in calls.live:
                raise InputError(unknown_call(named, calls.watched))
            calls.watch([named])
            if event.expect is None and calls.watched[named] is None:
                raise InputError(f"the call '{named}' has not been placed yet")
        dead = {lab.numbering.names[router] for router in lab.network.dead}
        if cause := senseless(event, dead):
            raise InputError(cause)

    async def _await(self, watch: Watch) -> Verdict:
        with closing(watch):
            while (verdict := await watch.look()) is None:
                left = (watch.deadline - self._lab.now) / SECOND / self._lab.speed
                await asyncio.sleep(min(left, _LOOK_EVERY))
                self._check_running()
        return verdict

    async def _outcome(self, call: str) -> str:
        """What has become of a call, once its set-up has had a moment to end."""
        record, give_up = self._lab.calls.watched[call], monotonic() + _CALL_PATIENCE
        while (
            record is not None
            and (record.state == "setup" or record.resizes_open)
            and monotonic() < give_up
        ):
            await asyncio.sleep(_LOOK_EVERY)
        self._check_running()
        return (await self._lab.inspector.check(Expect(call=call)))[1]
