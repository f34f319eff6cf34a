"""What workers play, here or on a cluster.

1. A job has a key, which no other job that is played with it has.
2. Its outcome is what it returns, or else a string that says why it failed. So a job must not
   return a string. One job's failure is no other's.
3. Closing the workers' generator cancels the jobs. On this machine their processes are killed.
   On a cluster, a job's `Control` is stopped when the job next reports progress to it.
"""

from collections.abc import Generator, Iterable
from typing import Protocol, TypeVar

from routerd.errors import InputError
from routerd.lab.pace import Control

ResultT = TypeVar("ResultT")
ResultT_co = TypeVar("ResultT_co", covariant=True)

TICK = 0.1
"""The longest that workers keep their caller waiting, in seconds."""


class Job(Protocol[ResultT_co]):
    """Work that names no file. Its result is pickled, and for a cluster so is the job."""

    @property
    def key(self) -> str:
        """Rule 1."""

    def play(self, control: Control | None) -> ResultT_co:
        """Do the work, under this control if there is one."""


class Workers(Protocol):
    """Processes that play jobs."""

    def __call__(
        self, jobs: Iterable[Job[ResultT]], /
    ) -> Generator[dict[str, ResultT | str], None, None]:
        """Play the jobs, and yield the outcomes of those that ended, at least once a tick."""


def outcome_of(job: Job[ResultT], control: Control | None = None) -> ResultT | str:
    """Rule 2."""
    try:
        return job.play(control)
    except InputError as error:
        return str(error)
    except Exception as error:
        return f"the run raised {error!r}; `routerd run` with these keys shows where"
