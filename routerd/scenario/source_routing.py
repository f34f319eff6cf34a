"""The `routing:` block of a SOURCE that is a scenario, read without the rest of it."""

from collections.abc import Mapping
from pathlib import Path

from routerd.reading.nodes import Node
from routerd.reading.reader import Reader
from routerd.reading.sheets import split_sheet
from routerd.reading.text import ZIP_MAGIC, read_bytes, read_text
from routerd.routing.algorithm import Options
from routerd.scenario.load import parse_scenario
from routerd.scenario.overrides import apply_overrides
from routerd.scenario.routing import RoutingSyntax
from routerd.topology.formats.dumps import capture
from routerd.topology.formats.registry import reader_of
from routerd.topology.load import file_of


def routing_of(source: str | None, changes: Mapping[str, object]) -> Options:
    """The source's own options, or else the defaults, with these keys changed."""
    file = None if source is None else file_of(source)
    text = read_text(file) if file and _may_hold_routing(file) else ""
    with Reader(file) as reader:
        document = Node({})
        if file and "routing" in text and reader_of(text, file) is None:
            document = parse_scenario(text, reader)
        overrides = {f"routing.{key}": value for key, value in changes.items()}
        block = apply_overrides(document, overrides, reader).entries.get("routing", Node({}))
        options: Options = RoutingSyntax().read(block, reader)
        return options


def _may_hold_routing(file: Path) -> bool:
    """False for a workbook, a capture, and a list in an encoding that only the user knows."""
    if capture.recognises(file):
        return False
    data = read_bytes(split_sheet(file)[0])
    return b"routing" in data.replace(b"\0", b"") and not data.startswith(ZIP_MAGIC)
