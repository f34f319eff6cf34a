"""Chooses the workers that `--jobs` and `--scheduler` ask for."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial

from routerd.sweep.axes import at_least_one
from routerd.sweep.cluster import cluster
from routerd.sweep.job import Workers
from routerd.sweep.local import cores, play_here


def open_workers(
    jobs: int | None, scheduler: str | None, note: Callable[[str], None]
) -> AbstractContextManager[Workers]:
    """A Dask scheduler's workers, or else `jobs` processes here, which default to one a core."""
    at_once = cores() if jobs is None else at_least_one("--jobs", jobs)
    if scheduler is None:
        return nullcontext(partial(play_here, at_once))
    if jobs is not None:
        note("note: --jobs is left aside, as the cluster's workers decide how many runs go at once")
    return cluster(scheduler, note)
