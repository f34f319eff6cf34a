"""`--plugin`, for every command that takes a scenario or an algorithm."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from routerd.cli.output import note
from routerd.errors import InputError


def _load(context: typer.Context, files: list[Path] | None) -> list[Path] | None:
    if files:
        from routerd.plugins.loading import loading

        context.with_resource(loading(files))
    return files


PluginOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--plugin",
        metavar="FILE.py",
        callback=_load,
        help="Load your own algorithms and triggers. It may be repeated.",
    ),
]
"""A command only declares it. The files are loaded before the command runs, and until it ends."""


def ask_for_plugins(folder: Path) -> None:
    """Before a replay: name the copy of each plug-in that is missing, and note any changed."""
    from routerd.results.plugins import read_plugins

    if not (records := read_plugins(folder)):
        return
    from routerd.plugins.loading import current

    known, missing = current(), []
    flags: dict[str, None] = {}
    for record in records:
        what = f"the {record.role} {record.name}"
        if (loaded := known.find(record.role, record.name)) is None:
            missing.append(what)
            flags[shlex.quote(str(folder / record.copy)) if record.copy else "FILE.py"] = None
        elif record.copy and loaded.code and loaded.code.digest != record.digest:
            note(f"note: the code of {what} has changed; it was as in {folder / record.copy}")
    if missing:
        advice = "The folder has a copy, which is code: read it, and if you trust it, add"
        if "FILE.py" in flags:
            advice = "A class that had no file has no copy here: save it in one, and add"
        options = " ".join(f"--plugin {flag}" for flag in flags)
        cause = f"this needs {' and '.join(missing)}, and routerd loads no plug-in unasked"
        raise InputError(f"{cause}.\n{advice}\n  {options}", folder)
