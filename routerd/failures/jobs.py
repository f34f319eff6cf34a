"""Failures as jobs for the sweep's workers. A job gives an outcome, or an error, for each.

1. On this machine a worker is a fork of the process that has settled, so a job is one failure.
2. A settled network cannot be sent to a cluster. There a job settles again, which gives the same
   state since virtual time is exact, and then forks for each failure of its batch.
"""

import os
import signal
from collections.abc import Sequence
from multiprocessing import Pipe

from msgspec import Struct

from routerd.errors import InputError
from routerd.failures.intact import Intact
from routerd.failures.kinds import Failure
from routerd.lab.pace import Control, Progress, StoppedError
from routerd.results.failures import Outcome
from routerd.scenario.schema import Scenario
from routerd.sweep.job import TICK, outcome_of

_LEAST_BATCH = 12  # settling costs as much as several failures
_MOST_BATCHES = 128

Outcomes = Sequence[Outcome | str]


class Single(Struct, frozen=True):
    """Rule 1."""

    key: str
    failures: tuple[Failure]
    settle: int
    intact: Intact

    def play(self, control: Control | None) -> Outcomes:
        """In a process that ends afterwards."""
        return [self.intact.fail(self.failures[0], self.settle)]


class Batch(Struct, frozen=True):
    """Rule 2."""

    key: str
    failures: tuple[Failure, ...]
    settle: int
    scenario: Scenario
    digest: str

    def play(self, control: Control | None) -> Outcomes:
        """In any process."""
        intact = Intact(self.scenario, control)
        if intact.digest != self.digest:
            raise InputError(
                "the network settled in another state on a worker; install the same Python,"
                " routerd and plug-ins on each machine"
            )
        jobs = singles(self.failures, self.settle, intact)
        return [_in_a_fork(job, control or Control()) for job in jobs]


def singles(failures: Sequence[Failure], settle: int, intact: Intact) -> list[Single]:
    """The jobs for this machine."""
    return [Single(str(k), (failure,), settle, intact) for k, failure in enumerate(failures)]


def batches(
    failures: Sequence[Failure], settle: int, scenario: Scenario, digest: str
) -> list[Batch]:
    """The jobs for a cluster. Each takes a share of every kind, so they last about as long."""
    count = min(_MOST_BATCHES, max(1, len(failures) // _LEAST_BATCH))
    return [
        Batch(str(k), tuple(failures[k::count]), settle, scenario, digest) for k in range(count)
    ]


def _in_a_fork(job: Single, control: Control) -> Outcome | str:
    """Dask's workers are daemons, which `multiprocessing` allows no children."""
    pipe, sender = Pipe(duplex=False)
    if not (child := os.fork()):
        try:
            pipe.close()
            sender.send(outcome_of(job))
        finally:
            os._exit(0)
    sender.close()
    try:
        while True:
            _heed(control)
            if pipe.poll(TICK):
                outcomes: Outcomes | str = pipe.recv()
                return outcomes if isinstance(outcomes, str) else outcomes[0]
    except EOFError:
        return "its process died; if memory ran out, start fewer workers"
    finally:
        pipe.close()
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)


def _heed(control: Control) -> None:
    """A worker learns that its job was cancelled when the job reports progress."""
    if control.on_progress is not None:
        control.on_progress(Progress("running", 0, 0, 0))
    if control.stop_at is not None:
        raise StoppedError
