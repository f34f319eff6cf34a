"""The page of a run."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from routerd.report.page.beliefs import add_logged_beliefs
from routerd.report.page.calls import CallList
from routerd.report.page.frames import Frames
from routerd.report.page.headline import Headline
from routerd.report.page.layout import MapLayout
from routerd.report.page.log import Log, broken_calls
from routerd.report.page.moments import moments
from routerd.report.page.network import network_data
from routerd.report.page.render import render
from routerd.report.page.stories import Narrator
from routerd.results.links import read_links
from routerd.results.logs import Logs
from routerd.results.plugins import without_plugins
from routerd.results.summary import read_summary
from routerd.scenario.load import load_scenario
from routerd.topology.numbering import Numbering

_SHOWN_IN_FULL = 20_000  # characters of scenario.yaml
_FEW_CALLS = 8  # up to so many calls and tunnels, the steps of each are told


def run_page(folder: Path) -> str:
    """The page, from the files in a result folder."""
    run = _Run(folder)
    return render(
        "run.html",
        headline=run.headline,
        notes=run.notes(),
        about=run.about,
        settings=run.settings(),
        data=run.data(),
    )


class _Run:
    """All that is read from the folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.headline = headline = Headline(read_summary(folder), folder)
        scenario = load_scenario(folder / "scenario.yaml", without_plugins(folder))
        self.about = scenario.about.splitlines()
        self._numbering = numbering = Numbering(scenario.topology)
        self._layout = MapLayout(scenario.topology, numbering)
        self._replay = Frames(folder, numbering)
        files = Logs(folder).files
        logs = {number: files[name] for number, name in enumerate(numbering.names) if name in files}
        self._is_shared = scenario.flooding.delivery == "instant"
        if scenario.log == "debug" and not self._is_shared:
            add_logged_beliefs(self._replay.frames, logs, numbering, headline.ready_at)
        scripted = {event.call.id for event in scenario.events if event.call}
        rerouted = broken_calls(logs.values()) if self._replay.faults else set()
        tunnels = {tunnel.id for tunnel in scenario.tunnels}
        self._calls = CallList(folder, headline.duration, scripted, rerouted, tunnels)
        self._log = Log(logs, {call.id for call in self._calls.kept}, headline.ready_at)
        self._stories = Narrator(numbering).stories(self._calls.kept, self._log.by_call)
        everyone = {call.id for call in self._calls.kept}
        named = everyone if len(everyone) <= _FEW_CALLS else scripted
        self._moments, self._untold = moments(
            self._replay.faults, self._log, named, headline.ready_at
        )
        witnesses = {router for frame in self._replay.frames for router in frame.beliefs}
        is_whole = self._is_shared and witnesses
        self._witnesses = list(range(len(numbering.names))) if is_whole else sorted(witnesses)

    def data(self) -> dict[str, object]:
        """What the page's scripts read. Users' names are values in it, and never keys."""
        numbering, calls = self._numbering, self._calls
        uses = read_links(self._folder, numbering)
        return {
            "duration": self.headline.duration,
            "warmup": self.headline.warmup,
            **network_data(numbering, self._layout),
            "mean": [_rounded(use.mean) for use in uses],
            "peak": [_rounded(use.peak) for use in uses],
            "frames": self._replay.frames,
            "moments": self._moments,
            "witnesses": self._witnesses,
            "shared": self._is_shared,
            "advertised": self._replay.advertised,
            "cranked_back": self._replay.cranked_back,
            "arrivals": {
                "width": calls.bin_width,
                "offered": calls.offered,
                "blocked": calls.blocked,
            },
            "calls": calls.kept,
            "stories": self._stories,
            "log": self._log.lines,
        }

    def notes(self) -> dict[str, str]:
        """What each part of the page leaves out, or has had to make up."""
        parts = {
            "map": self._map_notes(),
            "moments": self._moment_notes(),
            "calls": self._call_notes(),
            "log": self._log_notes(),
        }
        return {part: " ".join(notes) for part, notes in parts.items()}

    def settings(self) -> str:
        """The scenario's file, up to its topology."""
        text = (self._folder / "scenario.yaml").read_text(encoding="utf-8", errors="replace")
        text = text.partition("\ntopology:")[0]
        return text if len(text) <= _SHOWN_IN_FULL else text[:_SHOWN_IN_FULL] + "\n…"

    def _map_notes(self) -> Iterator[str]:
        routers, unplaced = len(self._numbering.names), self._layout.unplaced
        frames, samples = len(self._replay.frames), len(self._replay.advertised)
        if 0 < unplaced < routers:
            yield f"Routers without a position, {unplaced:,} here, are drawn by their neighbours."
        if not frames:
            yield "This run has no samples, so there is nothing to replay."
        elif frames < samples:
            yield f"The slider has {frames:,} of the {samples:,} samples."
        if frames and len(self._witnesses) < routers:
            yield f"Beliefs are known for {len(self._witnesses):,} of {routers:,} routers."

    def _moment_notes(self) -> Iterator[str]:
        if self._untold:
            yield f"The last {self._untold:,} steps of the scenario's own calls are left out."
        if not self._log.total and self._calls.kept:
            yield "This run kept no logs, so the steps of its calls are not known."

    def _call_notes(self) -> Iterator[str]:
        kept, seen = self._calls.kept, self._calls.seen
        if len(kept) < seen.total():
            counts = Counter(call.kind for call in kept)
            shares = (f"{counts[kind]:,} of {total:,} {kind}" for kind, total in seen.most_common())
            yield f"This page holds {len(kept):,} of the {seen.total():,} calls in calls.csv:"
            yield f"{', '.join(shares)}."
        ladders = sum(bool(story.rungs) for story in self._stories)
        if ladders < len(self._log.by_call):
            yield f"{ladders:,} have their ladder here; routerd trace draws any other."

    def _log_notes(self) -> Iterator[str]:
        log = self._log
        if not log.total:
            yield "This run has no logs. To keep them, run it with --set log=info."
        elif len(log.lines) < log.total:
            yield f"This page holds {len(log.lines):,} of {log.total:,} lines: each router's rare"
            yield "events, and an even sample of the rest. routerd logs shows them all."
        if log.damaged:
            yield f"Damaged or unfinished lines, {log.damaged:,} in all, are left out."


def _rounded(share: float | None) -> float | None:
    return None if share is None else round(share, 4)
