"""Brings a live lab up in a process of its own, and takes it down.

The lab's process outlives the command that started it. SIGTERM ends it in good order. If it dies
in any other way its routers end with it, and `down` removes what is left.
"""

import os
import shutil
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NoReturn

from routerd.errors import InputError
from routerd.live.registry import LabFolder, LabInfo
from routerd.live.run import SETTLING, LiveRun
from routerd.live.viewer import end_viewer
from routerd.results.folder import new_folder
from routerd.runtime.containers.workspace import clear_all
from routerd.runtime.host import STOP_SIGNALS

_LOOK_EVERY = 0.02  # seconds
_DOWN_PATIENCE = 3 * SETTLING
_LONGEST_NAME = 256


def bring_up(run: LiveRun, out: Path | None, on_note: Callable[[str], None]) -> LabInfo:
    """Start a lab, and wait until its network has converged. Ctrl-C takes it down again."""
    entry = run.entry
    if not 0 < len(entry.name) <= _LONGEST_NAME or not entry.name.isprintable():
        raise InputError(f"--name needs from 1 to {_LONGEST_NAME} printable characters")
    if (lock := entry.claim()) is None:
        raise InputError(f"a lab named '{entry.name}' is up; take it down, or choose another name")
    child = None
    try:
        try:
            _empty(entry)
            out = (out or new_folder(run.lab.scenario.name)).absolute()
            entry.output.touch()
            signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)  # until each side knows its part
            if (child := os.fork()) == 0:
                _host(run, out)
        finally:
            os.close(lock)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
        return _until_up(entry, on_note)
    except BaseException:
        if child is not None:
            os.kill(child, signal.SIGTERM)
            os.waitpid(child, 0)
        _remove(entry)
        raise


def take_down(entry: LabFolder) -> tuple[LabInfo | None, str]:
    """End a lab, and remove it. Gives what was known of it, and the last that it said."""
    info, told, give_up = None, False, time.monotonic() + _DOWN_PATIENCE
    while entry.is_alive():
        info = entry.info() or info
        if info is not None and (not told or time.monotonic() > give_up):
            with suppress(ProcessLookupError):
                os.kill(info.pid, signal.SIGKILL if told else signal.SIGTERM)
                os.kill(info.pid, signal.SIGCONT)
            told = True
        time.sleep(_LOOK_EVERY)
    info, said = entry.info() or info, ""
    with suppress(OSError):
        said = entry.output.read_text(errors="replace")
    _remove(entry)
    return info, said.strip()


def _host(run: LiveRun, out: Path) -> NoReturn:
    """Be the lab's process."""
    status = 1
    try:
        os.setsid()
        for number in STOP_SIGNALS:
            signal.signal(number, lambda *_: run.control.stop())
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
        entry, names = run.entry, run.lab.numbering.names
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        output = os.open(entry.output, os.O_WRONLY | os.O_APPEND)
        for stream in (1, 2):
            os.dup2(output, stream)
        runtime = run.lab.scenario.runtime
        info = LabInfo(
            name=entry.name, out=str(out), runtime=runtime, routers=names, pid=os.getpid()
        )
        entry.write(info)
        run.on_up = partial(entry.mark_up, info)
        run.complete(out)
        status = 0
    except InputError as error:
        print(error, file=sys.stderr)
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(status)


def _until_up(entry: LabFolder, on_note: Callable[[str], None]) -> LabInfo:
    with entry.output.open(errors="replace") as output:
        said = ""
        while entry.is_alive():
            info = entry.info()
            said += output.read()
            while said.startswith("note:") and "\n" in said:
                line, said = said.split("\n", 1)
                on_note(line)
            if info is not None and info.is_up:
                entry.output.write_text(said)
                return info
            time.sleep(_LOOK_EVERY)
        raise InputError((said + output.read()).strip() or "the lab was ended as it started")


def _empty(entry: LabFolder) -> None:
    clear_all(entry.folder)
    for path in entry.folder.iterdir():
        if not path.is_dir():
            path.unlink()


def _remove(entry: LabFolder) -> None:
    if entry.folder.exists() and (lock := entry.claim()) is not None:
        try:
            end_viewer(entry)
            clear_all(entry.folder)
            shutil.rmtree(entry.folder, ignore_errors=True)
        finally:
            os.close(lock)
