"""A lab's private folder, which is cleared away even if the lab is killed.

A janitor waits in a session of its own for a pipe from the lab to close, and then runs the
module of the workspace's class. Whatever may still need the folder holds a lock on it, and
clearing waits.
"""

import fcntl
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from routerd.errors import InputError

PREFIX = "routerd-"


def start_module(
    *arguments: str,
    before: tuple[str, ...] = (),
    stdout: int | None = subprocess.DEVNULL,
    pass_fds: tuple[int, ...] = (),
) -> subprocess.Popen[bytes]:
    """Run a module of this very routerd, out of reach of the terminal's Ctrl-C."""
    paths = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
    try:
        return subprocess.Popen(
            [*before, sys.executable, "-P", "-m", *arguments],
            stdin=subprocess.PIPE,
            stdout=stdout,
            pass_fds=pass_fds,
            env=os.environ | {"PYTHONPATH": paths},
            start_new_session=True,
        )
    except OSError as error:
        raise InputError(f"cannot start a process: {error.strerror}") from None


class Workspace:
    """A new folder in `parent`, or among temporary files."""

    def __init__(self, parent: Path | None) -> None:
        name = PREFIX + os.urandom(5).hex()
        self.path = Path(parent or tempfile.gettempdir(), name).absolute()
        once_orphaned = ("/bin/sh", "-c", 'read _; exec "$@"', "janitor")
        self._janitor = start_module(type(self).__module__, str(self.path), before=once_orphaned)
        try:
            self.path.mkdir(0o700)
        except OSError as error:
            self._janitor.communicate()
            cause = f"cannot make the lab's private folder: {error.strerror}"
            raise InputError(cause, self.path) from None
        self.lock = os.open(self.path, os.O_RDONLY)
        fcntl.flock(self.lock, fcntl.LOCK_SH)

    def close(self) -> None:
        """Clear the folder now, and dismiss the janitor."""
        os.close(self.lock)
        with self._janitor:
            self.clear(self.path)
            self._janitor.kill()

    @staticmethod
    def clear(folder: Path) -> None:
        """Remove a workspace."""
        with removing(folder):
            pass


@contextmanager
def removing(folder: Path) -> Iterator[None]:
    """Wait until nothing else holds a workspace, and remove it unless the block raises."""
    try:
        lock = os.open(folder, os.O_RDONLY)
    except FileNotFoundError:
        yield
        return
    try:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield
        shutil.rmtree(folder, ignore_errors=True)
    finally:
        os.close(lock)


if __name__ == "__main__":
    Workspace.clear(Path(sys.argv[1]))
