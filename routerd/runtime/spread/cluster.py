"""Has each worker of a Dask cluster start one of a lab's workers.

Dask is needed only for that. The lab's worker is a child of Dask's, and not a task: it waits for
no free thread, holds up no heartbeat, outlives the scheduler, and gives its memory back at the end.
"""

import asyncio
import re
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Any

from routerd.digest import read_source_digest
from routerd.errors import InputError
from routerd.runtime.realtime.driver import Address
from routerd.runtime.spread.launch import Launched, launch
from routerd.runtime.spread.scheduler import how_to_start_workers, reaching

_ANSWER_PATIENCE = 60  # seconds, for all the workers to answer


class Cluster:
    """The Dask workers that a lab will use."""

    def __init__(self, address: str, client: Any) -> None:
        self.workers: list[str] = []
        self._address = address
        self._client = client

    async def choose(self, most: int) -> None:
        """Take this many workers or all, and refuse any that has not this very routerd."""
        self.workers = sorted(await self._client.nthreads())[:most]
        if not self.workers:
            advice = how_to_start_workers(self._address)
            raise self._refusal(f"the scheduler has no workers; {advice}")
        ours = read_source_digest()
        for worker, theirs in (await self._run(read_source_digest)).items():
            if theirs != ours:
                raise self._refusal(f"the worker {worker} {_unfit(theirs)}")

    async def launch(self, parcel: bytes) -> list[Launched | InputError]:
        """Start a lab's worker on each."""
        outcomes = await self._run(_launch_here, parcel)
        return [
            Launched(f"the worker {worker}", (outcome[0], outcome[1]))
            if isinstance(outcome, tuple | list)
            else self._refusal(f"the worker {worker} cannot host routers: {outcome}")
            for worker, outcome in outcomes.items()
        ]

    async def _run(self, function: Callable[..., object], *arguments: object) -> dict[str, object]:
        """By worker, what a function has returned or raised there."""
        try:
            async with asyncio.timeout(_ANSWER_PATIENCE):
                outcomes = await self._client.run(
                    function, *arguments, workers=self.workers, on_error="return"
                )
        except TimeoutError:
            raise self._refusal(f"not every worker has answered in {_ANSWER_PATIENCE} s") from None
        return {worker: outcomes[worker] for worker in self.workers}

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"--scheduler {self._address}: {cause}")


@asynccontextmanager
async def open_cluster(address: str, most: int) -> AsyncIterator[Cluster]:
    """At most this many of a scheduler's workers, which are fit to host routers."""
    with reaching(address) as connect:
        client = await connect(asynchronous=True)
    try:
        cluster = Cluster(address, client)
        await cluster.choose(most)
        yield cluster
    except OSError as error:
        raise InputError(f"--scheduler {address}: the scheduler was lost ({error})") from None
    finally:
        await client.close()


def _unfit(answer: object) -> str:
    """Why a worker gave this for its digest. Of a function that it lacks, Dask tells only text."""
    mend = "install the same one on each machine, and start the workers again"
    if "No module named 'routerd'" in str(answer):
        return f"has no routerd; {mend}"
    if isinstance(answer, str) or re.search(r"(No module named|module) 'routerd\.", str(answer)):
        return f"has another version of routerd; {mend}"
    return f"cannot be used: {answer}"


def _launch_here(parcel: bytes, dask_worker: Any) -> Address | str:
    """Runs on a Dask worker. It raises nothing, since Dask would then log the parcel."""
    try:
        if ":" in dask_worker.ip:
            return "routers speak IPv4 only; start it with --host and an IPv4 address"
        return launch(parcel, socket.gethostbyname(dask_worker.ip))[1]
    except Exception as error:
        return str(error)
