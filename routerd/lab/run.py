"""Runs a scenario from end to end, and writes its result folder."""

import csv
import io
import json
import signal
import threading
from asyncio import get_running_loop
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import Any

from routerd.errors import InputError
from routerd.lab.calls_file import CallRows, parse_calls
from routerd.lab.chaos import fault_table
from routerd.lab.folder import ResultFolder, write_atomically, writing_to
from routerd.lab.lab import Lab
from routerd.lab.ledger import Record
from routerd.lab.pace import Control
from routerd.lab.pairs import hop_table
from routerd.lab.samples import SAMPLES
from routerd.lab.summary import Summary, summarise, utilisation
from routerd.lab.tally import Tally
from routerd.lab.timeline import Timeline
from routerd.lab.traffic import arrivals
from routerd.runtime.host import STOP_SIGNALS, run_on_new_loop
from routerd.scenario.save import save_scenario, saved_files
from routerd.scenario.schema import Scenario
from routerd.text import cell, slugs
from routerd.topology.numbering import Numbering

_FASTEST = 1e6


class Result:
    """What a run found."""

    def __init__(self, summary: Summary, out: Path | None, calls_text: str) -> None:
        self.summary = summary
        """What `summary.json` holds."""
        self.out = out
        """The result folder, if one was written."""
        self._calls_text = calls_text

    def __repr__(self) -> str:
        figures = {key: self.summary[key] for key in ("scenario", "ok", "blocking")}
        return f"Result({', '.join(f'{key}={value!r}' for key, value in figures.items())})"

    @cached_property
    def calls(self) -> list[dict[str, Any]]:
        """The rows of `calls.csv`, as dictionaries."""
        if self.out is None:
            return list(parse_calls(io.StringIO(self._calls_text, newline="")))
        with (self.out / "calls.csv").open(encoding="utf-8", newline="") as file:
            return list(parse_calls(file))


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
    ) -> None:
        check_speed(speed)
        self.control = control or Control()
        numbering = Numbering(scenario.topology)
        hops = hop_table(numbering)
        self._tally = Tally(scenario.warmup, hops)
        self._rows = CallRows(numbering)
        self._digest = sha256()
        speed = 1.0 if scenario.runtime == "virtual" else speed
        self.lab = Lab(scenario, numbering, self._on_closed, speed, through_codec)
        traffic = arrivals(scenario, numbering, hops, scenario.planned_end)
        self.timeline = timeline(self.lab, traffic, self.control)

    async def play(self, out: Path | None = None) -> Result:
        """Play the scenario on the running event loop, and write its results to `out`, if any."""
        if out is None:
            with writing_to(None):
                await self.timeline.play(None)
                text = "".join(self._calls_text())
            return Result(self._summary(), None, text)
        scenario = self.lab.scenario
        logged = self.lab.numbering.names if scenario.log != "off" else []
        logs = [f"logs/{slug}.jsonl" for slug in slugs(logged)]
        names = [*saved_files(scenario), "summary.json", "calls.csv", "links.csv", SAMPLES, *logs]
        if scenario.chaos is not None:
            names.append("faults.csv")
        self._rows.folder = out
        with writing_to(out), ResultFolder(out, names):
            (out / "logs").mkdir(exist_ok=True)
            save_scenario(scenario, out)
            if scenario.chaos is not None:
                faults = fault_table(self.lab.faults, self.lab.numbering)
                write_atomically(out / "faults.csv", [faults])
            with self.timeline.pace.sampler.writing(out / SAMPLES):
                await self.timeline.play([out / name for name in logs] or None)
            write_atomically(out / "calls.csv", self._calls_text())
            write_atomically(out / "links.csv", self._link_lines())
            summary = self._summary()
            write_atomically(out / "summary.json", [json.dumps(summary, indent=2), "\n"])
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

    def _on_closed(self, records: list[Record]) -> None:
        self._tally.add(records)
        self._rows.add(records)

    def _calls_text(self) -> Iterator[str]:
        self.lab.ledger.close()
        for text in self._rows.text():
            self._digest.update(text.encode())
            yield text

    def _link_lines(self) -> Iterable[str]:
        numbering = self.lab.numbering
        text = io.StringIO()
        table = csv.writer(text, lineterminator="\n")
        table.writerow(["link", "from", "to", "capacity", "utilisation"])
        for link, share in zip(numbering.links, utilisation(self.timeline), strict=True):
            names = [numbering.label(link.link), *numbering.routers_on((link.link,))]
            table.writerow([*map(cell, names), link.capacity, f"{share:.6f}"])
        return [text.getvalue()]

    def _summary(self) -> Summary:
        return summarise(self.timeline, self._tally, self._digest.hexdigest())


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
