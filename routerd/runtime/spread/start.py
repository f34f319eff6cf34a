"""Starts a lab's workers, and makes sure that they can work together, before any router runs."""

import asyncio
import pickle
import secrets
from collections.abc import Awaitable, Callable, Iterable
from time import monotonic
from typing import Any

from routerd.errors import InputError
from routerd.runtime.control.keys import KEY_BYTES
from routerd.runtime.host import claim_descriptors
from routerd.runtime.interface import RuntimePlan
from routerd.runtime.realtime.driver import Address
from routerd.runtime.realtime.hosting import LOOPBACK
from routerd.runtime.spread import messages
from routerd.runtime.spread.cluster import open_cluster
from routerd.runtime.spread.launch import Launched, launch
from routerd.runtime.spread.remote import RemoteWorker, dial

SILENCE = 20.0
"""Real seconds for which a worker may owe an answer, or be cut off from its lab..."""
SILENCE_A_ROUTER = 0.2
"""...and so many more for each of its routers, since each may take a long turn in between."""
GREETING_PATIENCE = 10.0

_JOIN_PATIENCE = 120.0
_GREET_EVERY = 0.01


class Workers:
    """All of a lab's workers. `close` is safe however far `start` has come."""

    def __init__(self, plan: RuntimePlan, on_news: Callable[[messages.News], None]) -> None:
        self.all: list[RemoteWorker] = []
        self._plan = plan
        self._on_news = on_news
        self._launched: list[Launched] = []

    async def start(self, keeps_logs: bool) -> None:
        """Launch the workers, call each, and measure its clock."""
        routers = self._plan.routers
        parcel = messages.Parcel(secrets.token_bytes(KEY_BYTES), routers, keeps_logs)
        refusals = await self._launch(pickle.dumps(parcel))
        claim_descriptors(2 * len(self._launched))
        dials = (self._dial(each, parcel.secret) for each in self._launched)
        for error in (*refusals, *await asyncio.gather(*dials, return_exceptions=True)):
            if error is not None:  # only now, so that the other workers end as the lab hangs up
                raise error
        order = [each.name for each in self._launched]
        self.all.sort(key=lambda worker: order.index(worker.name))
        silence = SILENCE + SILENCE_A_ROUTER * len(routers) / len(self.all)
        join = messages.Join(secrets.token_bytes(KEY_BYTES), silence)
        joined = await self.from_each(w.query(join, tuple[int, Address]) for w in self.all)
        for worker, (pid, greeted_at) in zip(self.all, joined, strict=True):
            worker.pid, worker.greeted_at, worker.silence = pid, greeted_at, silence
            await self.from_each([worker.measure_clock()])

    async def from_each(self, answers: Iterable[Awaitable[Any]]) -> list[Any]:
        """Wait for workers that are starting. Until they have, a lost one fails the run."""
        try:
            async with asyncio.timeout(_JOIN_PATIENCE):
                results = await asyncio.gather(*answers)
        except TimeoutError:
            raise InputError(f"the lab's workers did not start in {_JOIN_PATIENCE:.0f} s") from None
        for worker in self.all:
            if worker.is_lost:
                raise worker.fault or InputError(f"{worker.name} ended as it started")
        return results

    async def greet(self, peers: dict[RemoteWorker, set[RemoteWorker]]) -> None:
        """See that datagrams pass between these workers, or the lab would wait long in vain."""
        give_up = monotonic() + GREETING_PATIENCE
        while True:
            heard = await self.from_each(
                worker.query(messages.Greet([other.greeted_at for other in others]), set[Address])
                for worker, others in peers.items()
            )
            unheard = [
                (other, worker)
                for (worker, others), sources in zip(peers.items(), heard, strict=True)
                for other in others
                if other.greeted_at not in sources
            ]
            if not unheard:
                return
            if monotonic() > give_up:
                source, target = unheard[0]
                raise InputError(
                    f"no UDP datagram from {source.name} reaches {target.name}; start each with an"
                    " address that the others can reach (--host), and let UDP pass between them"
                )
            await asyncio.sleep(_GREET_EVERY)

    def end(self, worker: RemoteWorker) -> None:
        """Make sure of a lost worker, if it is the lab's own child. It may only be frozen."""
        if (process := self._launched[self.all.index(worker)].process) is not None:
            process.kill()

    async def close(self) -> None:
        """Hang up, which ends each worker, and wait for the lab's own children."""
        for worker in self.all:
            worker.connection.close()
        children = [each.process for each in self._launched if each.process is not None]
        for child in children:
            child.kill()
        for child in children:
            await asyncio.to_thread(child.wait)

    async def _launch(self, parcel: bytes) -> list[InputError]:
        spread = self._plan.spread
        if spread.scheduler is None:
            for number in range(spread.jobs or 1):
                process, address = launch(parcel, LOOPBACK)
                name = f"worker {number + 1} (pid {process.pid})"
                self._launched.append(Launched(name, address, process))
            return []
        async with open_cluster(spread.scheduler, len(self._plan.routers)) as cluster:
            outcomes = await cluster.launch(parcel)
        self._launched = [each for each in outcomes if isinstance(each, Launched)]
        return [each for each in outcomes if isinstance(each, InputError)]

    async def _dial(self, launched: Launched, secret: bytes) -> None:
        self.all.append(RemoteWorker(launched, await dial(launched, secret), self._on_news))
