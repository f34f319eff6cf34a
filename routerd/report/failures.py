"""What `routerd failures` found, in words: the same on the terminal and on the page."""

import shlex
from collections.abc import Iterable, Iterator
from pathlib import Path

from routerd.results.failures import FailureIndex, FailureRow
from routerd.results.plugins import PluginRecord
from routerd.results.wording import seconds
from routerd.text import plural
from routerd.units import format_bandwidth


def verdict(index: FailureIndex) -> str:
    """How the study ended. It says nothing of how well the network did."""
    return "INTERRUPTED" if index.interrupted else "COMPLETE" if index.ok else "FAILED"


def extent(index: FailureIndex) -> str:
    """What was played."""
    played = f"{len(index.failures):,} of " * index.interrupted + plural(index.planned, "failure")
    return (
        f"{plural(index.routers, 'router')}, {plural(index.links, 'link')},"
        f" {plural(index.intact.tunnels, 'tunnel')}; {played},"
        f" with {seconds(index.settle)} to settle"
    )


def intact_state(index: FailureIndex) -> str:
    """How the network stood before any failure."""
    intact = index.intact
    parts = [f"{intact.tunnels - intact.down:,} of {plural(intact.tunnels, 'tunnel')} up"]
    if intact.unprotected:
        parts.append(f"{intact.unprotected:,} unprotected")
    if intact.peak_link is not None:
        parts.append(f"fullest link {fullest(intact.peak_link, intact.peak_share)}")
    return ", ".join(parts)


def fullest(link: str | None, share: float | None) -> str:
    """Such as `A->B 95.0%`."""
    return "-" if share is None else f"{link or ''} {share:.1%}".lstrip()


def remarks(index: FailureIndex) -> Iterator[str]:
    """What a reader must know to take the figures rightly."""
    intact = index.intact
    if not intact.settled:
        yield (
            f"the intact network was still changing after {seconds(index.failed_at)}, so a change"
            " may not be the failure's doing; signalling.reoptimize may be moving calls to and fro"
        )
    if intact.down:
        yield (
            f"already down in the intact network, and so lost to no failure:"
            f" {plural(intact.down, 'tunnel')} ({format_bandwidth(intact.down_bandwidth)})"
        )
    if unsettled := sum(row.settled is False for row in index.failures):
        yield (
            f"{plural(unsettled, 'failure')} had not settled after {seconds(index.settle)}: routers"
            " had yet to hear, or a lost tunnel would fit; a longer --settle may restore more"
        )
    yield from index.notes


def faults(row: FailureRow) -> list[str]:
    """Why a failure makes the study fail, if it does."""
    if row.error is not None:
        return [f"not played: {row.error}"]
    if row.audit_findings is None:
        return ["audit: not taken"]
    return [f"audit: {finding}" for finding in row.audit_findings]


def command(row: FailureRow, folder: Path, plugins: Iterable[PluginRecord]) -> str:
    """The shell command that plays one failure with logs, from the files in the folder."""
    copies = dict.fromkeys(plugin.copy for plugin in plugins if plugin.copy)
    words = ["routerd", "run", _path(folder / "scenario.yaml")]
    for copy in copies:
        words += "--plugin", _path(folder / copy)
    for override in row.overrides:
        words += "--set", override
    return " ".join(map(_word, words))


def _path(path: Path) -> str:
    """So that it is taken for neither a flag nor a home."""
    return f"./{path}" if str(path).startswith(("-", "~")) else str(path)


def _word(text: str) -> str:
    """One word for a POSIX shell, with nothing in it that a terminal would not show."""
    if text.isprintable():
        return shlex.quote(text)
    octal = "".join(f"\\{byte:03o}" for byte in text.encode(errors="surrogateescape"))
    return f"\"$(printf '{octal}')\""
