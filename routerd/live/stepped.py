"""A lab in virtual time that a Python program steps. It is `routerd.Lab`.

Nothing in virtual time waits for the real world, so the lab's coroutines are driven by hand. That
needs no event loop and no thread, and so works the same in a script and in a notebook.
"""

from collections.abc import Coroutine, Generator, Iterable, Mapping
from contextlib import closing
from os import PathLike
from pathlib import Path
from types import TracebackType
from typing import Any, Self, TypeVar

from msgspec import json

from routerd.errors import InputError
from routerd.lab.pace import StoppedError
from routerd.lab.run import Run, stopping_on_signals
from routerd.lab.watch import Watch
from routerd.live.operator import Operator
from routerd.live.run import LiveTimeline
from routerd.plugins.loading import Given, loading
from routerd.results.result import Result
from routerd.runtime.host import run_without_loop, seldom_collecting
from routerd.scenario.load import load_scenario
from routerd.scenario.schema import Event
from routerd.units import MAX_DURATION, SECOND, parse_duration

ValueT = TypeVar("ValueT")


class _HandOver:
    """Awaiting it gives control back to whoever drives the coroutine."""

    def __await__(self) -> Generator[None, None, None]:
        yield


class _SteppedTimeline(LiveTimeline):
    """Stops at time 0, lets its user move it on, and ends when it is resumed."""

    settling = float("inf")

    async def _run(self) -> None:
        self._begin()
        await self.advance(0)
        await _HandOver()
        raise StoppedError

    async def advance(self, span: int) -> None:
        await self._follow_agenda(self._lab.now + span)

    async def do(self, event: Event) -> bool:
        if event.expect is None:
            await self._lab.apply(event)
            await self.advance(0)
            return True
        with closing(Watch(self._lab, self._pace, event.at, event.expect)) as watch:
            while (verdict := await watch.look()) is None:
                await self._follow_agenda(watch.again)
        return verdict["ok"]


class Lab:
    """A scenario that runs in virtual time, only as far as it is told to.

    It starts converged, at time 0. The scenario's traffic and events happen as time is advanced.
    The arguments are those of `routerd.run`. Bad input raises `InputError`, and changes nothing.
    """

    def __init__(
        self,
        scenario: str | PathLike[str] | Mapping[str, object],
        overrides: Mapping[str, object] | None = None,
        *,
        seed: int | None = None,
        out: str | PathLike[str] | None = None,
        plugins: Iterable[Given] | None = None,
    ) -> None:
        flags = {"runtime": "virtual"} | ({} if seed is None else {"seed": seed})
        with loading(plugins):
            loaded = load_scenario(scenario, {**(overrides or {}), **flags})
        self._run = Run(loaded, timeline=_SteppedTimeline)
        assert isinstance(self._run.timeline, _SteppedTimeline)
        self._timeline = self._run.timeline
        self._operator = Operator(self._run.lab)
        self._result: Result | None = None
        self._playing: Coroutine[Any, None, Result] | None = None
        playing = self._run.play(None if out is None else Path(out))
        playing.send(None)
        self._playing = playing

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        if self._playing is not None:
            self.close()

    def __repr__(self) -> str:
        state = "closed" if self._playing is None else "up"
        return f"Lab({self._run.lab.scenario.name!r}, {state} at {self.now:g}s)"

    @property
    def now(self) -> float:
        """The scenario's time, in seconds."""
        return (self._run.lab.now if self._result is None else self._timeline.findings.end) / SECOND

    @property
    def result(self) -> Result:
        """What the run found. It is there once the lab is closed."""
        if self._result is None:
            self._check_up()
            raise InputError("the lab is still up; its result is there after the `with` block")
        return self._result

    def advance(self, duration: str | float) -> None:
        """Let time pass: `"250ms"`, or a number of seconds."""
        self._check_up()
        try:
            span = parse_duration(duration)
        except ValueError as error:
            raise InputError(str(error)) from None
        if self._run.lab.now + span > MAX_DURATION:
            raise InputError(f"'{duration}' would take the lab past the limit of 31 years")
        self._step(self._timeline.advance(span))

    def do(self, event: str | Mapping[str, object]) -> bool:
        """Apply one event now, such as `{"link_down": ["A", "B"]}`.

        An `expect` gives whether it held. With `within`, time passes until it does, or that is up.
        """
        self._check_up()
        return self._step(self._timeline.do(self._operator.admit(event)))

    def show(self, router: str, table: str) -> Any:
        """A router's neighbors, database, routes, calls or counters, as `routerd show --json`."""
        self._check_up()
        return json.decode(json.encode(run_without_loop(self._operator.show(str(router), table))))

    def close(self) -> Result:
        """Let set-ups settle, and take the audit. Leaving the `with` block does this."""
        if (playing := self._playing) is not None:
            self._playing = None
            with stopping_on_signals(self._run.control):
                self._result = run_without_loop(playing)
            if self._result.summary["interrupted"]:
                raise KeyboardInterrupt
        return self.result

    def _check_up(self) -> None:
        if self._playing is None:
            raise InputError(f"the lab {'is closed' if self._result else 'has ended in an error'}")

    def _step(self, work: Coroutine[Any, None, ValueT]) -> ValueT:
        """Ctrl-C stops between two events, and the lab stays up. Any other error ends the lab."""
        control = self._run.control
        try:
            with stopping_on_signals(control), seldom_collecting():
                value = run_without_loop(work)
            if control.stop_at is not None:
                raise StoppedError
        except StoppedError:
            control.stop_at = None
            raise KeyboardInterrupt from None
        except BaseException:
            assert self._playing is not None
            playing, self._playing = self._playing, None
            playing.close()
            raise
        return value
