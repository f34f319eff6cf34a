"""What the runtimes need of the machine."""

import asyncio
import gc
import signal
from collections.abc import Coroutine, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from routerd.errors import InputError

ResultT = TypeVar("ResultT")

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
"""The signals that ask any of our processes to end in good order."""

_SPARE_DESCRIPTORS = 40
_ALLOCATIONS_A_COLLECTION = 50_000


def run_on_new_loop(work: Coroutine[object, object, ResultT]) -> ResultT:
    """Run a coroutine on uvloop, or on plain asyncio where uvloop is unavailable."""
    try:
        from uvloop import new_event_loop
    except ImportError:
        from asyncio import new_event_loop  # type: ignore[assignment]
    with seldom_collecting(), asyncio.Runner(loop_factory=new_event_loop) as runner:
        return runner.run(work)


def run_without_loop(work: Coroutine[Any, None, ResultT]) -> ResultT:
    """Run a coroutine in virtual time, where nothing waits for the real world."""
    try:
        work.send(None)
    except StopIteration as stop:
        result: ResultT = stop.value
        return result
    raise AssertionError("nothing in virtual time waits")


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """Routers make next to no cycles, and looking for some stalls all of them at once."""
    before = gc.get_threshold()
    gc.set_threshold(max(before[0], _ALLOCATIONS_A_COLLECTION), *before[1:])
    try:
        yield
    finally:
        gc.set_threshold(*before)


def claim_descriptors(count: int) -> None:
    """Raise the limit on open files so that this many more fit, or say why they cannot."""
    import resource  # here, so that a Compose project can be written on Windows

    needed = count + _SPARE_DESCRIPTORS
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY or soft >= 2 * needed:
        return
    wanted = 2 * needed if hard == resource.RLIM_INFINITY else min(2 * needed, hard)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
        soft = wanted
    if soft < needed:
        raise InputError(
            f"this lab needs {needed} file descriptors, but the limit on open files is {soft};"
            f" raise it with `ulimit -n {needed}`, or use --runtime virtual"
        )
