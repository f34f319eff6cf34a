"""Runs a scenario from end to end, and writes its result folder."""

import signal
import threading
from asyncio import get_running_loop
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

from routerd.errors import InputError
from routerd.lab.faults.chaos import fault_rows
from routerd.lab.lab import Lab
from routerd.lab.measures.call_record import CallRecord
from routerd.lab.measures.call_rows import CallRows
from routerd.lab.measures.call_statistics import CallStatistics
from routerd.lab.measures.link_use import link_use
from routerd.lab.measures.room import Room
from routerd.lab.pace import Control, Pace, StoppedError
from routerd.lab.summary import summarise
from routerd.lab.timeline import Timeline
from routerd.lab.traffic.arrivals import arrivals
from routerd.lab.traffic.pairs import hop_table
from routerd.plugins.used import used_by
from routerd.results.calls import CALLS
from routerd.results.faults import FAULTS, write_faults
from routerd.results.folder import CAPTURE, ResultFolder, write_atomically, writing_to
from routerd.results.links import LINKS, write_links
from routerd.results.plugins import plugin_files, write_files
from routerd.results.result import Result
from routerd.results.samples import SAMPLES
from routerd.results.summary import SUMMARY, Summary, write_summary
from routerd.router.neighbors.tap import Sent
from routerd.runtime.host import STOP_SIGNALS, run_on_new_loop
from routerd.runtime.interface import NOT_SPREAD, Spread
from routerd.scenario.save import save_scenario, saved_files
from routerd.scenario.schema import Scenario
from routerd.scenario.terms import is_engineered
from routerd.text import slugs
from routerd.topology.numbering import Numbering

_FASTEST = 1e6


class Run:
    """One run. Making it checks what can be checked, but starts nothing and writes nothing."""

    def __init__(
        self,
        scenario: Scenario,
        *,
        speed: float = 1.0,
        control: Control | None = None,
        through_codec: bool = False,
        timeline: type[Timeline] = Timeline,
        pace: type[Pace] = Pace,
        listeners: Sequence[Callable[[list[Sent]], None]] = (),
        capture: bool = False,
        spread: Spread = NOT_SPREAD,
    ) -> None:
        check_speed(speed)
        self.control = control or Control()
        numbering = Numbering(scenario.topology)
        self._recorder = None
        if capture:
            from routerd.lab.capture.recorder import Recorder

            self._recorder = Recorder(scenario, numbering)
            listeners = (*listeners, self._recorder.hear)
        hops = hop_table(numbering)
        empty = Room(scenario, numbering)
        self._statistics = CallStatistics(scenario.warmup, len(numbering.names), hops, empty)
        engineered = is_engineered(scenario)
        self._rows = CallRows(numbering, scenario.warmup, covers_all=engineered)
        speed = 1.0 if scenario.runtime == "virtual" else speed
        self.lab = Lab(
            scenario,
            numbering,
            self._on_closed,
            speed,
            through_codec,
            engineered or timeline.takes_any_event,
            listeners,
            is_live=timeline.takes_any_event,
            spread=spread,
        )
        traffic = arrivals(scenario, numbering, hops, scenario.planned_end)
        self.pace = pace(self.lab, self.control)
        self.timeline = timeline(self.lab, self.pace, traffic)

    async def play(self, out: Path | None = None) -> Result:
        """Play the scenario on the running event loop, and write its results to `out`, if any."""
        recorder = self._recorder
        if out is None:
            if recorder is not None:
                raise InputError("a capture is a file in the result folder; name one with `out`")
            with writing_to(None):
                await self.timeline.play(None)
                text = "".join(self._calls_text())
            return Result(self._summary(), None, text)
        with suppress(StoppedError):  # the timeline will meet it again
            await self.pace.see_through(self.lab.runtime.check())
        scenario = self.lab.scenario
        logged = self.lab.numbering.names if scenario.log != "off" else []
        logs = [f"logs/{slug}.jsonl" for slug in slugs(logged)]
        names = [*saved_files(scenario), SUMMARY, CALLS, LINKS, SAMPLES, *logs]
        if scenario.chaos is not None:
            names.append(FAULTS)
        if recorder is not None:
            names.append(CAPTURE)
        copies = plugin_files(used_by(scenario))
        names += copies
        self._rows.order.folder = out
        with writing_to(out), ResultFolder(out, names):
            (out / "logs").mkdir(exist_ok=True)
            write_files(out, copies)
            save_scenario(scenario, out)
            if scenario.chaos is not None:
                write_faults(out, fault_rows(self.lab.faults, self.lab.numbering))
            capturing = nullcontext() if recorder is None else recorder.writing(out / CAPTURE)
            with self.lab.sampler.writing(out / SAMPLES), capturing:
                await self.timeline.play([out / name for name in logs] or None)
            write_atomically(out / CALLS, self._calls_text())
            numbering, findings = self.lab.numbering, self.timeline.findings
            write_links(out, numbering, link_use(numbering, findings.at_warmup, findings.at_end))
            summary = self._summary()
            write_summary(out, summary)
            if recorder is not None:
                recorder.raise_fault()
        return Result(summary, out, "")

    def complete(self, out: Path | None = None) -> Result:
        """Play the scenario on a loop of its own. Ctrl-C ends it early, with the results so far."""
        with stopping_on_signals(self.control):
            if not _is_loop_running():
                return run_on_new_loop(self.play(out))
            with ThreadPoolExecutor(1) as pool:  # as in a notebook
                return pool.submit(run_on_new_loop, self.play(out)).result()

    def measure(self) -> Summary:
        """Play the scenario on a loop of its own, and keep nothing but the summary."""
        run_on_new_loop(self.timeline.play(None))
        for _ in self._calls_text():  # the fingerprint covers them
            pass
        return self._summary()

    def _on_closed(self, records: list[CallRecord]) -> None:
        self._statistics.add(records)
        self._rows.add(records)

    def _calls_text(self) -> Iterator[str]:
        self.lab.calls.close(self.lab.ready_at + self.timeline.findings.end)
        return self._rows.text()

    def _summary(self) -> Summary:
        return summarise(
            self.lab, self.timeline.findings, self._statistics, self._rows.digest.hexdigest()
        )


def check_speed(speed: float) -> None:
    """Refuse a speed that no clock can run at."""
    if not 1 / _FASTEST <= speed <= _FASTEST:
        raise InputError(f"the speed must be above 0 and at most {_FASTEST:.0f}, not {speed:g}")


def _is_loop_running() -> bool:
    try:
        get_running_loop()
    except RuntimeError:
        return False
    return True


@contextmanager
def stopping_on_signals(control: Control) -> Iterator[None]:
    """Ctrl-C and SIGTERM tell the control to stop, and raise nothing."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = [signal.signal(number, lambda *_: control.stop()) for number in STOP_SIGNALS]
    try:
        yield
    finally:
        for number, handler in zip(STOP_SIGNALS, before, strict=True):
            signal.signal(number, handler)
