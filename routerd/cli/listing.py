"""`list`."""

from pathlib import Path

from routerd.bundled import bundled
from routerd.cli.output import say, say_json, say_table
from routerd.cli.run import JsonOption


def list_bundled(as_json: JsonOption = False) -> None:
    """List the bundled scenarios, topologies and algorithms."""
    from routerd.routing.catalog import DESCRIPTIONS

    sections = {
        "scenarios": {name: _headline(path) for name, path in bundled("scenarios").items()},
        "topologies": {name: _headline(path) for name, path in bundled("topologies").items()},
        "algorithms": DESCRIPTIONS,
    }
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
