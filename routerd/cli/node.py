"""`node`. Its usual form never gets here: `main` starts the daemon before Typer is loaded."""

from pathlib import Path
from typing import Annotated

import typer

from routerd.cli.plugins import PluginOption


def node(
    config: Annotated[Path, typer.Argument(metavar="CONFIG", help="The router's JSON file.")],
    plugins: PluginOption = None,
) -> None:
    """Run one router as a daemon, until SIGTERM or Ctrl-C."""
    from routerd.runtime.daemons.daemon import run_daemon

    raise typer.Exit(run_daemon(config))
