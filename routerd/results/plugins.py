"""`plugins.json`, and the copies under `plugins/`: the users' code behind a run or a sweep.

Nothing here runs a copy. Only `--plugin` does.
"""

from collections.abc import Iterable, Mapping
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from msgspec import DecodeError, Struct, json

from routerd.errors import InputError
from routerd.reading.text import read_bytes
from routerd.text import printable

if TYPE_CHECKING:
    from routerd.plugins.plugin import Plugin

PLUGINS = "plugins.json"


class PluginRecord(Struct, frozen=True):
    """One plug-in. A class from a notebook has no files."""

    name: str
    role: Literal["algorithm", "trigger"]
    copy: str | None
    """The file to give to `--plugin`, in the folder."""
    digest: str | None
    files: dict[str, str]
    """The SHA-256 of the copy, and of each module that came with it."""


def plugin_files(plugins: "Iterable[Plugin]") -> dict[str, bytes]:
    """What a folder keeps of these plug-ins, by name; nothing if there are none."""
    files, records = _copies(plugins)
    return files | {PLUGINS: json.format(json.encode(records)) + b"\n"} if records else {}


def copied_plugins(plugins: "Iterable[Plugin]") -> tuple[dict[str, bytes], list[str]]:
    """The copies alone, and those of them to give to `--plugin`."""
    files, records = _copies(plugins)
    return files, list(dict.fromkeys(record.copy for record in records if record.copy))


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write such files."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def read_plugins(folder: Path) -> list[PluginRecord]:
    """The plug-ins that a run or a sweep used."""
    if not (path := folder / PLUGINS).exists():
        return []
    try:
        return json.decode(read_bytes(path), type=list[PluginRecord])
    except (DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(f"this file is damaged: {error}", path) from None


def without_plugins(folder: Path) -> dict[str, object]:
    """Overrides under which a run's scenario can be read, though not played, with no plug-in."""
    blanks = {"algorithm": ("routing", {}), "trigger": ("flooding.trigger", "off")}
    return dict(blanks[record.role] for record in read_plugins(folder))


def _copies(plugins: "Iterable[Plugin]") -> tuple[dict[str, bytes], list[PluginRecord]]:
    """Files that differ, but have one name, go in `plugins/`, `plugins-2/` and so on."""
    files: dict[str, bytes] = {}
    records = []
    for plugin in {(each.role, each.name): each for each in plugins}.values():
        if (code := plugin.code) is None:
            records.append(PluginRecord(plugin.name, plugin.role, None, None, {}))
            continue
        for number in count(1):
            place = "plugins" if number == 1 else f"plugins-{number}"
            own = {f"{place}/{printable(name)}": data for name, data in code.files.items()}
            if all(files.get(name, data) == data for name, data in own.items()):
                break
        files |= own
        digests = {name: sha256(data).hexdigest() for name, data in own.items()}
        records.append(
            PluginRecord(plugin.name, plugin.role, next(iter(own)), code.digest, digests)
        )
    return files, records
