"""A workspace whose name also names a Compose project, which is cleared away with it."""

import sys
from pathlib import Path

from routerd.runtime.containers.compose_file import COMPOSE_FILE
from routerd.runtime.containers.docker import remove_project
from routerd.runtime.daemons.workspace import PREFIX, Workspace, removing


class ComposeWorkspace(Workspace):
    """Whatever may still be making containers holds its lock."""

    @staticmethod
    def clear(folder: Path) -> None:
        """Remove the containers too. If Docker refuses, the folder stays, as a record."""
        with removing(folder):
            if (folder / COMPOSE_FILE).exists():
                remove_project(folder.name)


def clear_all(parent: Path) -> None:
    """Remove every workspace that was made in a folder, with or without containers."""
    for folder in parent.glob(f"{PREFIX}*"):
        ComposeWorkspace.clear(folder)


if __name__ == "__main__":
    ComposeWorkspace.clear(Path(sys.argv[1]))
