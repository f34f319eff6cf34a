"""`list`."""

from pathlib import Path

from routerd.bundled import bundled
from routerd.cli.output import note, say, say_json, say_table
from routerd.cli.plugins import PluginOption
from routerd.cli.run import JsonOption


def list_bundled(as_json: JsonOption = False, plugins: PluginOption = None) -> None:
    """List the bundled scenarios, topologies and algorithms, and the plug-ins."""
    from routerd.plugins.loading import current
    from routerd.routing.catalog import DESCRIPTIONS

    known = current()
    sections = {
        "scenarios": {name: _headline(path) for name, path in bundled("scenarios").items()},
        "topologies": {name: _headline(path) for name, path in bundled("topologies").items()},
        "algorithms": DESCRIPTIONS | {each.name: each.summary for each in known.every("algorithm")},
    }
    if triggers := known.every("trigger"):
        sections["triggers"] = {each.name: each.summary for each in triggers}
    for problem in known.problems:
        note(f"note: {problem}")
    if as_json:
        say_json(sections)
        return
    for title, entries in sections.items():
        say(title.capitalize())
        say_table(("", *entry) for entry in entries.items())
        say()
    say(
        "A topology may also be a file, or line:8, ring:8, full:9, grid:4x5, torus:5x5x5 and so on."
    )


def _headline(path: Path) -> str:
    """A bundled file opens with a one-line comment that says what it is."""
    with path.open(encoding="utf-8") as file:
        return file.readline().lstrip("# ").rstrip()
