"""`report`."""

from pathlib import Path
from typing import Annotated

import typer

from routerd.cli.output import say


def report(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder of a run or a sweep.")],
) -> None:
    """Write report.html into a result folder, and print its path. It opens offline."""
    from routerd.report.page.write import write_report

    say(str(write_report(folder)))
