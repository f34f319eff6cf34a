"""Plays settings one at a time, and keeps their figures, so that a study can be taken up again."""

import json
import sys
from pathlib import Path

from msgspec import Struct
from msgspec.structs import asdict

from routerd.lab.run import Run
from routerd.router.neighbors.tap import Sent
from routerd.scenario.load import load_scenario
from routerd.wire.codec import Packer
from routerd.wire.messages import Advertisement, Hello
from tools.age_aware.settings import ROOT, STALE, Keys


class Figures(Struct, frozen=True):
    """Of one run, after its warm-up. Messages and bytes count once for each link crossed."""

    calls: int
    blocking: float
    """The share of the bandwidth that was blocked."""
    longest_blocking: float
    """The share that was blocked of the calls whose ends are the most hops apart."""
    dropped: int
    advertisements: int
    signals: int
    advertisement_bytes: int | None
    """None unless they were counted, which takes `delivery: wire`."""
    signal_bytes: int | None

    @property
    def messages(self) -> float:
        """For each call."""
        return (self.advertisements + self.signals) / self.calls


class ByteCounter:
    """Encodes each message that is sent between the warm-up and the end, as a channel would.

    It is for runs without faults, where each advertisement is of load, and so takes the short form.
    """

    def __init__(self) -> None:
        self.run: Run
        self.advertisements = self.signals = 0
        self._packer = Packer()

    def hear(self, sent: list[Sent]) -> None:
        """Take what routers have just sent."""
        lab = self.run.lab
        for each in sent:
            if lab.scenario.warmup < each.at - lab.ready_at <= (lab.scenario.duration or 0):
                if isinstance(each.message, Advertisement):
                    self.advertisements += len(self._packer.pack_load(each.message))
                elif not isinstance(each.message, Hello):
                    self.signals += len(self._packer.pack(each.message))


def measure(keys: Keys, counts_bytes: bool) -> Figures:
    """Play one run."""
    scenario, counter = load_scenario(STALE, keys), ByteCounter()
    counter.run = Run(scenario, listeners=[counter.hear] if counts_bytes else [])
    summary = counter.run.measure()
    if not summary["ok"]:
        raise RuntimeError(f"{keys}: {summary['audit_findings']}")
    by_hops, is_sent = summary["blocking_by_hops"], scenario.flooding.delivery == "wire"
    return Figures(
        summary["calls"]["requested"],
        summary["bandwidth_blocking"],
        by_hops[max(filter(str.isdigit, by_hops), key=int)]["blocking"],
        summary["calls"]["dropped"],
        summary["messages"]["advertisements"],
        summary["messages"]["signalling"],
        counter.advertisements if counts_bytes and is_sent else None,
        counter.signals if counts_bytes else None,
    )


class Runs:
    """The runs of a study. Those that the journal has are not played again."""

    def __init__(self, journal: Path) -> None:
        self._journal = journal
        lines = journal.read_text("utf-8").splitlines() if journal.exists() else []
        self._done = {name: Figures(**figures) for name, figures in map(json.loads, lines)}

    def figures(self, keys: Keys, seed: int, counts_bytes: bool = False) -> Figures:
        """Of this setting, on the calls of this seed."""
        keys = keys | {"seed": seed}
        name = json.dumps(keys, sort_keys=True).replace(str(ROOT), "")
        if name not in self._done or (counts_bytes and self._done[name].signal_bytes is None):
            figures = self._done[name] = measure(keys, counts_bytes)
            with self._journal.open("a", encoding="utf-8") as file:
                print(json.dumps([name, asdict(figures)]), file=file)
            print(f"{figures.blocking:7.2%} {name:.200}", file=sys.stderr, flush=True)
        return self._done[name]
