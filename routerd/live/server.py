"""Serves a live lab's user: shows its routers, applies events, and steers its time."""

import asyncio
from collections.abc import Mapping
from contextlib import closing
from functools import partial
from time import monotonic

from routerd.errors import InputError
from routerd.lab.lab import Lab
from routerd.lab.pace import Pace
from routerd.lab.run import check_speed
from routerd.lab.watch import Watch
from routerd.live.glance import Glancer
from routerd.live.messages import (
    Clock,
    Do,
    GetNetwork,
    GetScenario,
    LabNetwork,
    LabRequest,
    ListRouters,
    Pause,
    ReadDatabase,
    Reply,
    Resume,
    Show,
    Step,
    TakeGlance,
)
from routerd.live.operator import Operator, call_named_by
from routerd.live.played import played_scenario
from routerd.live.throttle import Throttle
from routerd.results.summary import Verdict
from routerd.router.queries import DatabaseNews, GetDatabaseNews
from routerd.runtime.control.connection import Connection
from routerd.runtime.host import run_without_loop
from routerd.scenario.save import scenario_text
from routerd.scenario.schema import Event, Expect
from routerd.units import SECOND

_LOOK_EVERY = 0.01  # real seconds
_CALL_PATIENCE = 5.0


class LabServer:
    """Each request is served by a task of its own, beside the timeline."""

    def __init__(self, lab: Lab, pace: Pace) -> None:
        self._lab = lab
        self._pace = pace
        self._throttle = pace if isinstance(pace, Throttle) else None
        self._tasks: set[asyncio.Task[None]] = set()
        self._operator = Operator(lab)
        self._glancer = Glancer(lab)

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
        if isinstance(request, TakeGlance):
            return await self._glancer.take(request, self._clock())
        if isinstance(request, GetScenario):
            played = played_scenario(self._lab, self._lab.now + 1)
            return await asyncio.to_thread(scenario_text, played)
        try:
            return await (self._do(request) if isinstance(request, Do) else self._steer(request))
        finally:
            if self._throttle is not None:
                self._throttle.flush_logs()

    async def _steer(self, request: Pause | Resume | Step) -> Clock:
        if (throttle := self._throttle) is None:
            raise InputError(
                f"a lab on {self._lab.scenario.runtime} keeps real time; to pause, slow or step"
                " a lab, bring it up with --runtime virtual"
            )
        if isinstance(request, Pause):
            throttle.pause()
        elif isinstance(request, Step):
            await throttle.step(request.signalling_only)
        else:
            if request.speed is not None:
                check_speed(request.speed)
            throttle.resume(request.speed)
        return throttle.clock

    def _clock(self) -> Clock:
        if self._throttle is None:
            return Clock(self._lab.now / SECOND, self._lab.speed)
        self._throttle.flush_logs()
        return self._throttle.clock

    @property
    def _is_paused(self) -> bool:
        return self._throttle is not None and self._throttle.is_paused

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
        if self._throttle is None:
            event = self._admit(request.event)
            if event.expect is None:  # a user who leaves must not leave it half done
                await asyncio.shield(lab.apply(event))
        else:
            event = await self._throttle.between_instants(
                partial(self._apply_at_once, request.event)
            )
        if event.expect is not None:
            verdict = await self._await(Watch(lab, self._pace, event.at, event.expect))
            found = f"{verdict['expect']}; found: {verdict['found']}"
            if not verdict["ok"]:
                return False, f"FAIL  {found}"
            is_excused = "excused" in verdict and event.expect.within > 0  # else it asks of now
            return True, f"ok  {found if is_excused else verdict['expect']}"
        call = call_named_by(event)
        return True, "" if call is None else f"call {call}: {await self._outcome(call)}"

    def _admit(self, written: str | Mapping[str, object]) -> Event:
        event = self._operator.admit(written)
        if event.expect is None:
            self._lab.unscripted.append(event)
        return event

    def _apply_at_once(self, written: str | Mapping[str, object]) -> Event:
        if (event := self._admit(written)).expect is None:
            run_without_loop(self._lab.apply(event))
        return event

    async def _await(self, watch: Watch) -> Verdict:
        with closing(watch):
            while (verdict := await watch.look()) is None:
                if self._is_paused:
                    raise InputError(
                        "the lab is paused, and the expectation does not hold yet; resume the lab,"
                        " or leave out within"
                    )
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
            and not self._is_paused
        ):
            await asyncio.sleep(_LOOK_EVERY)
        self._check_running()
        return (await self._lab.inspector.check(Expect(call=call)))[1]
