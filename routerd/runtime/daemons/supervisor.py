"""The parent of a lab's daemons: of all of them on a host, or of the one in a container.

It imports the daemon's code once and forks, so a daemon starts in milliseconds and shares most
of its memory. It kills and restarts daemons for the lab, which so needs no access to Docker. When
the lab ends, for whatever reason, it ends them all.
"""

import gc
import os
import signal
import socket
import sys
import time
import traceback
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NoReturn

from routerd.errors import InputError
from routerd.runtime.control.client import Client
from routerd.runtime.control.keys import read_key
from routerd.runtime.control.sockets import dial
from routerd.runtime.daemons import messages
from routerd.runtime.daemons.daemon import run_daemon
from routerd.runtime.daemons.node_config import read_node_config
from routerd.runtime.daemons.plugins import receiving_plugins
from routerd.runtime.host import STOP_SIGNALS, run_on_new_loop

KEY_FILE = "key"
LAB_SOCKET = "lab.sock"
DISMISSAL_FILE = "dismissed"
"""Left by a lab that has failed, for the supervisors that still wait for it."""

_LOOK_EVERY = 0.2  # seconds
_CONTAINER_PATIENCE = 600.0  # a project's lab starts last, after hundreds of others perhaps


def run_supervisor(folder: Path, names: list[str]) -> int:
    """Keep the daemons `NAME.json` of a lab's folder, or all of them, and give the exit status."""
    signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    try:
        unix = _find_lab(folder / LAB_SOCKET)
        lab = Client(unix, read_key(folder / KEY_FILE), messages.FOR_SUPERVISOR)
        files = [folder / f"{name}.json" for name in names] or folder.glob("*.json")
        with ExitStack() as stack:
            try:
                stack.enter_context(receiving_plugins(folder))
            except InputError as error:
                _give_up(lab, error)
            Supervisor(lab, {read_node_config(file).router.number: file for file in files}).serve()
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except OSError:  # the lab has ended
        pass
    return 0


def _give_up(lab: Client, error: InputError) -> NoReturn:
    """Stay until the lab has heard why, and hangs up, lest it first see a bare exit status."""
    lab.send(messages.Failed(str(error)))
    while True:
        _exit_if_told()
        lab.receive(patience=_LOOK_EVERY)


def _exit_if_told() -> None:
    """Signals wait to be looked for. A handler could strike inside a fork, and lose the child."""
    if signal.sigpending().intersection(STOP_SIGNALS):
        sys.exit(0)


def _find_lab(path: Path) -> socket.socket:
    """Containers start in any order. On a host the lab listens first, so silence is its end."""
    give_up = time.monotonic() + (_CONTAINER_PATIENCE if os.getpid() == 1 else 0)
    while True:
        try:
            return dial(path)
        except OSError as error:
            _exit_if_told()
            if time.monotonic() >= give_up or path.with_name(DISMISSAL_FILE).exists():
                raise InputError(f"no lab answers here: {error.strerror}", path) from None
        time.sleep(_LOOK_EVERY)


class Supervisor:
    """Starts a daemon for each configuration file, and obeys the lab."""

    def __init__(self, lab: Client, files: dict[int, Path]) -> None:
        self._lab = lab
        self._files = files
        self._children: dict[int, int] = {}

    def serve(self) -> None:
        """Serve until the lab closes the connection, which raises `OSError`."""
        run_on_new_loop(_nothing())  # loads the event loop while its pages can still be shared
        self._lab.send(messages.Supervising(list(self._files)))
        try:
            for router in self._files:
                _exit_if_told()
                self._spawn(router)
            while True:
                _exit_if_told()
                self._reap()
                if (order := self._lab.receive(patience=_LOOK_EVERY)) is not None:
                    self._obey(order)
        finally:
            self._kill(*self._children)

    def _obey(self, order: messages.Spawn | messages.Kill) -> None:
        self._kill(order.router)
        if isinstance(order, messages.Spawn):
            self._spawn(order.router)
        else:
            self._lab.send(messages.answer(None))

    def _spawn(self, router: int) -> None:
        gc.freeze()  # a collection would write to, and so copy, every page of shared objects
        try:
            pid = os.fork()
        except OSError as error:
            cause = f"cannot start a process for each router: {error.strerror}"
            self._lab.send(messages.Failed(f"{cause}; raise `ulimit -u`, or use --runtime tasks"))
            return
        if pid == 0:
            self._become_daemon(self._files[router])
        self._children[router] = pid

    def _become_daemon(self, file: Path) -> NoReturn:
        status = 1
        try:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
            self._lab.socket.close()
            with suppress(OSError):  # for `ps` and `top`
                Path("/proc/self/comm").write_text(f"routerd:{file.stem}")
            status = run_daemon(file)
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(status)

    def _kill(self, *routers: int) -> None:
        """A child's pid cannot be reused until it is reaped, so no other process can be hit."""
        pids = [self._children.pop(router) for router in routers if router in self._children]
        for pid in pids:
            os.kill(pid, signal.SIGKILL)
        for pid in pids:
            os.waitpid(pid, 0)

    def _reap(self) -> None:
        while self._children and (ended := os.waitpid(-1, os.WNOHANG))[0]:
            for router in [router for router, pid in self._children.items() if pid == ended[0]]:
                del self._children[router]
                self._lab.send(messages.Exited(router, os.waitstatus_to_exitcode(ended[1])))


async def _nothing() -> None:
    pass
