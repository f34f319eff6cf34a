"""`report`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from routerd.cli.output import say
from routerd.errors import InputError


def report(
    folder: Annotated[
        str, typer.Argument(metavar="DIR", help="The folder of a run, a sweep or failures.")
    ],
) -> None:
    """Write report.html into a result folder, and print its path. It opens offline."""
    from routerd.report.page.write import write_report

    if not Path(folder).is_dir():
        _refuse_if_lab(folder)
    say(str(write_report(Path(folder))))


def _refuse_if_lab(name: str) -> None:
    """A lab writes its results when it is taken down, and then its name is forgotten."""
    from routerd.live.registry import LabFolder

    entry = LabFolder(name)
    if (info := entry.info()) is None:
        return
    lab, out = shlex.quote(name), shlex.quote(info.out)
    if entry.is_alive():
        cause = f"the lab '{name}' is still up, and writes its results when it is taken down"
        raise InputError(f"{cause}; run: routerd down {lab}; routerd report {out}")
    cause = f"the lab '{name}' ended before it wrote its results"
    raise InputError(f"{cause}; its logs remain: routerd logs {out}")
