"""Workers on this machine. Each job has a process of its own, so a death costs only that job."""

import multiprocessing
import os
import signal
from collections.abc import Generator, Iterable
from itertools import islice
from multiprocessing.connection import Connection, wait
from threading import Thread
from typing import Any

from routerd.runtime.host import STOP_SIGNALS
from routerd.sweep.job import TICK, Job, ResultT, outcome_of

_FORK = multiprocessing.get_context("fork")  # it starts in a millisecond, and pickles no job


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def play_here(
    at_once: int, jobs: Iterable[Job[ResultT]]
) -> Generator[dict[str, ResultT | str], None, None]:
    """Play so many jobs at once. Closing the generator ends those that are under way."""
    waiting = iter(jobs)
    busy: dict[object, _Worker] = {}
    try:
        while True:
            for job in islice(waiting, at_once - len(busy)):
                worker = _Worker(job)
                busy[worker.pipe] = worker
            if not busy:
                return
            ended = [busy.pop(pipe) for pipe in wait([w.pipe for w in busy.values()], TICK)]
            yield {worker.key: worker.outcome() for worker in ended}
    finally:
        for worker in busy.values():
            worker.end()


class _Worker:
    def __init__(self, job: Job[object]) -> None:
        self.key = job.key
        self.pipe, sender = _FORK.Pipe(duplex=False)
        self._process = _FORK.Process(target=_work, args=(job, sender))
        before = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
        try:
            self._process.start()
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)
            sender.close()

    def outcome(self) -> Any:
        try:
            outcome = self.pipe.recv()
        except (EOFError, OSError):
            self._process.join()
            status = self._process.exitcode or 0
            how = signal.strsignal(-status) if status < 0 else f"status {status}"
            outcome = f"its process died ({how}); if memory ran out, lower --jobs"
        self.end()
        return outcome

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self._process.close()
        self.pipe.close()


def _work(job: Job[object], sender: Connection) -> None:
    """Ctrl-C reaches every process in the terminal, but it is for the parent to act on."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
    Thread(target=_die_with_parent, daemon=True).start()
    sender.send(outcome_of(job))


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
