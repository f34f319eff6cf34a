"""Serves a live lab's user: lists its routers, shows their tables, and applies events."""

import asyncio
from contextlib import closing
from time import monotonic

from routerd.errors import InputError
from routerd.lab.lab import Lab
from routerd.lab.pace import Pace
from routerd.lab.watch import Watch
from routerd.live.messages import (
    Do,
    GetNetwork,
    LabNetwork,
    LabRequest,
    ListRouters,
    ReadDatabase,
    Reply,
    Show,
)
from routerd.live.operator import Operator, call_named_by
from routerd.results.summary import Verdict
from routerd.router.queries import DatabaseNews, GetDatabaseNews
from routerd.runtime.control.connection import Connection
from routerd.scenario.schema import Expect
from routerd.units import SECOND

_LOOK_EVERY = 0.01  # real seconds
_CALL_PATIENCE = 5.0


class LabServer:
    """Each request is served by a task of its own, beside the timeline."""

    def __init__(self, lab: Lab, pace: Pace) -> None:
        self._lab = lab
        self._pace = pace
        self._tasks: set[asyncio.Task[None]] = set()
        self._operator = Operator(lab)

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
            return await self._operator.show(request.router, request.table)
        if isinstance(request, GetNetwork):
            return LabNetwork(self._lab.numbering.names, self._lab.numbering.links)
        if isinstance(request, ReadDatabase):
            return await self._read_database(request)
        return await self._do(request)

    async def _read_database(self, request: ReadDatabase) -> DatabaseNews | None:
        lab, router = self._lab, request.router
        if router in lab.network.dead:
            return None
        [news] = await lab.runtime.ask([router], GetDatabaseNews(request.epochs, request.sequences))
        return None if router in lab.network.dead else news

    def _check_running(self) -> None:
        if self._pace.stage != "running":
            doing = "still starting" if self._pace.stage == "starting" else "going down"
            raise InputError(f"the lab is {doing}")

    def _describe(self, router: int) -> dict[str, object]:
        lab = self._lab
        pid = None if router in lab.network.dead else lab.runtime.pid(router)
        state = "dead" if router in lab.network.dead else "starting" if pid is None else "running"
        return {"name": lab.numbering.names[router], "pid": pid, "state": state}

    async def _do(self, request: Do) -> tuple[bool, str]:
        lab = self._lab
        event = self._operator.admit(request.event)
        if event.expect is not None:
            verdict = await self._await(Watch(lab, self._pace, event.at, event.expect))
            found = f"{verdict['expect']}; found: {verdict['found']}"
            if not verdict["ok"]:
                return False, f"FAIL  {found}"
            is_excused = "excused" in verdict and event.expect.within > 0  # else it asks of now
            return True, f"ok  {found if is_excused else verdict['expect']}"
        await asyncio.shield(lab.apply(event))  # a user who leaves must not leave it half done
        call = call_named_by(event)
        return True, "" if call is None else f"call {call}: {await self._outcome(call)}"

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
