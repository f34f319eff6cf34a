"""The copies of a sweep's scenario and files, with which its folder stands alone.

1. Each file that was read is copied under `inputs/`, and whatever named it names the copy. Files
   that stood in one folder still do, since one may be found by the name of another.
2. A document that names no file is copied as it is, comments included.
3. A mapping from Python is written as JSON, which keeps its numbers apart from its text.
4. Where the user has a file of their own under one of these names, a number is added.
"""

import json
import os
import re
from collections.abc import Iterator, Mapping
from itertools import count
from pathlib import Path

from routerd.reading.nodes import Node, from_python
from routerd.reading.reader import Reader
from routerd.reading.sheets import split_sheet
from routerd.reading.text import text_of
from routerd.reading.yaml_writer import dump_yaml
from routerd.results.folder import written
from routerd.results.sweep.index import Settings
from routerd.scenario.load import parse_scenario
from routerd.sweep.plan import SweepPlan
from routerd.topology.formats.native import to_document
from routerd.topology.load import load_topology
from routerd.topology.model import LinkDefaults, Topology
from routerd.topology.networkx_type import is_graph

_NO_DEFAULTS = LinkDefaults(capacity=-1, delay=-1, reservable=-1, metric=-1)
"""No link has these, so every value of each link is written."""
_UNFIT_FOR_A_NAME = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_WHOLE = re.compile(r"0|[1-9][0-9]{0,17}")


class Copies:
    """`files` are the bytes to write in the folder, by name, and `settings` go with them."""

    def __init__(self, plan: SweepPlan, folder: Path) -> None:
        self.files: dict[str, bytes] = {}
        self._plan = plan
        self._folder = folder
        self._ours = written(folder)
        self._places: dict[Path, str] = {}
        """The folder for the copies from each folder."""
        self._named = dict(self._named_files())
        self._first_names: dict[str, str] = {}
        scenario = self._free("scenario", ".yaml")
        if isinstance(plan.source, Mapping):
            document = self._plain(from_python(plan.source))
            self.files[scenario] = json.dumps(document, indent=2).encode() + b"\n"
        else:
            self.files[scenario] = self._contents(next(iter(plan.inputs.files)), "")
        self.settings = Settings(
            scenario=scenario,
            is_json=isinstance(plan.source, Mapping),
            vary={a.key: {t: self._plain(n) for t, n in a.values.items()} for a in plan.flags},
            fixed={key: self._plain(node) for key, node in plan.fixed.items()},
            options=plan.options,
            files=self._first_names,
        )

    def _named_files(self) -> Iterator[tuple[Node, tuple[Path, str]]]:
        """Each node that names a file, with the file and its `#sheet`, if any."""
        inputs = self._plan.inputs
        for node, folder in inputs.folders.items():
            path = folder / os.path.expanduser(str(node.value))  # noqa: PTH111 (Path's may raise)
            file, sheet = (path, "") if path in inputs.files else split_sheet(path)
            if file in inputs.files:
                yield node, (file, sheet and f"#{sheet}")

    def _plain(self, node: Node, place: str = "") -> object:
        """The node's values, for a document in this folder of copies."""
        if isinstance(node.value, dict):
            return {key: self._plain(child, place) for key, child in node.entries.items()}
        if isinstance(node.value, list):
            return [self._plain(child, place) for child in node.items]
        if isinstance(node.value, Topology):
            return to_document(node.value, _NO_DEFAULTS)
        if is_graph(node.value):  # whose links follow the scenario's defaults, as a file's do
            defaults, units = self._plan.link_defaults, self._plan.units
            return to_document(load_topology(node.value, defaults, units=units), defaults)
        if not isinstance(node.value, str):
            return node.value if isinstance(node.value, float | int | None) else str(node.value)
        if node not in self._named:
            return node.value
        file, sheet = self._named[node]
        name = self._copy(file) + sheet
        if place:
            return f"../{name}"
        self._first_names[name] = self._plan.first_names.get(node.value, node.value)
        return name

    def _copy(self, file: Path) -> str:
        """Rule 1."""
        home = file.parent.resolve()
        if is_new := home not in self._places:
            self._places[home] = self._free("inputs")
        place = self._places[home]
        name = f"{place}/{_UNFIT_FOR_A_NAME.sub('_', file.name)}"
        if name not in self.files:
            self.files[name] = self._contents(file, place)
        if is_new:
            for other in self._unnamed_beside(file):
                self._copy(other)
        return name

    def _unnamed_beside(self, file: Path) -> list[Path]:
        """Those that a reader found for itself, as that of Rocketfuel's maps does."""
        read = list(self._plan.inputs.files)
        if not isinstance(self._plan.source, Mapping):
            del read[0]
        named, home = {path for path, _ in self._named.values()}, file.parent.resolve()
        return [path for path in read if path not in named and path.parent.resolve() == home]

    def _contents(self, file: Path, place: str) -> bytes:
        """Rule 2."""
        data = self._plan.inputs.files[file]
        if not any(node.file == file for node in self._named):
            return data
        with Reader(file) as reader:
            encoding = self._plan.encoding if place else None
            document = parse_scenario(text_of(data, file, encoding, []), reader)
        keys = {key: _tidy(self._plain(node, place)) for key, node in document.entries.items()}
        return dump_yaml(keys).encode()

    def _free(self, stem: str, suffix: str = "") -> str:
        """Rule 4."""
        names = (f"{stem}-{n}{suffix}" if n > 1 else stem + suffix for n in count(1))
        return next(n for n in names if n not in self._places.values() and self._is_free(n))

    def _is_free(self, name: str) -> bool:
        path = self._folder / name
        if path.is_dir() and not path.is_symlink() and not path.suffix:
            return all(f"{name}/{child.name}" in self._ours for child in path.iterdir())
        return name in self._ours or not os.path.lexists(path)


def _tidy(value: object) -> object:
    """Whole numbers as numbers, which are written without quotes and read back the same."""
    if isinstance(value, dict):
        return {key: _tidy(child) for key, child in value.items()}
    if isinstance(value, list):
        return [_tidy(child) for child in value]
    return int(value) if isinstance(value, str) and _WHOLE.fullmatch(value) else value
