"""The command line: each module parses, calls and prints."""

import sys
from pathlib import Path

from routerd.posix import is_posix


def main() -> None:
    """The `routerd` command. A daemon is started from here, so that it loads no command line."""
    match sys.argv[1:] if is_posix() else []:
        case ["node", "--keep", folder, *names]:
            from routerd.runtime.daemons.supervisor import run_supervisor

            sys.exit(run_supervisor(Path(folder), names))
        case ["node", config] if not config.startswith("-"):
            from routerd.runtime.daemons.daemon import run_daemon

            sys.exit(run_daemon(Path(config)))
    from routerd.cli.app import run_app

    run_app()
