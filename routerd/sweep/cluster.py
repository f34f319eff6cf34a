"""Workers on a Dask cluster. They need the same routerd as the client, and none of its files."""

import pickle
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from routerd.digest import source_digest
from routerd.errors import InputError
from routerd.lab.pace import Control
from routerd.runtime.spread.scheduler import how_to_start_workers, reaching
from routerd.sweep.job import TICK, Job, ResultT, Workers, outcome_of


@contextmanager
def cluster(address: str, note: Callable[[str], None]) -> Iterator[Workers]:
    """The workers of the scheduler at an address."""
    with reaching(address) as connect:
        client = connect()
    with client:
        if not client.nthreads():
            note(f"note: the scheduler has no workers yet; {how_to_start_workers(address)}")
        yield partial(_play_on, client, address)


def _play_on(
    client: Any, address: str, jobs: Iterable[Job[ResultT]]
) -> Generator[dict[str, ResultT | str], None, None]:
    """Jobs are sent as workers come free, so the scheduler never holds them all."""
    waiting = iter(jobs)
    sent: dict[Any, str] = {}
    ended: SimpleQueue[Any] = SimpleQueue()
    while True:
        try:
            if client.status != "running":  # it has cancelled every job, and is redialling
                raise ConnectionError("the connection closed")
            room = 1 + 2 * sum(client.nthreads().values()) - len(sent)
            for job in islice(waiting, max(0, room)):
                parcel = pickle.dumps(job)
                future = client.submit(_play_parcel, parcel, source_digest(), pure=False)
                future.add_done_callback(ended.put)
                sent[future] = job.key
        except Exception as error:
            raise InputError(
                f"--scheduler {address}: the scheduler was lost ({error!r}); finished runs are"
                " kept, so start it again and repeat the command with the same --out"
            ) from None
        if not sent:
            return
        outcomes = {}
        with suppress(Empty):
            future = ended.get(timeout=TICK)
            key = sent.pop(future)
            if client.status == "running":  # or else the run has not failed, but is still to do
                outcomes[key] = _outcome(future)
        yield outcomes


def _outcome(future: Any) -> Any:
    try:
        return future.result()
    except Exception as error:
        return f"the cluster could not run it; is routerd on all of its machines? {error!r}"


def _play_parcel(parcel: bytes, code: str) -> object:
    """Runs on a worker, and stops when the client no longer wants the result."""
    from distributed import get_worker

    if code != source_digest():
        return "a worker has another routerd than the client; install the same one on each machine"
    worker = get_worker()
    state = worker.state.tasks[worker.get_current_task()]

    def stop_if_cancelled(_: object) -> None:
        if state.state == "cancelled" and control.stop_at is None:
            control.stop()

    control = Control(stop_if_cancelled)
    return outcome_of(pickle.loads(parcel), control)
