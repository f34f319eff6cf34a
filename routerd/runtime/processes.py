"""The processes runtime: each router is a daemon on this host, on loopback."""

import asyncio
import subprocess
from contextlib import ExitStack, closing
from pathlib import Path

from routerd.errors import InputError
from routerd.runtime.fleet import FleetRuntime
from routerd.runtime.host import claim_descriptors
from routerd.runtime.interface import Plan
from routerd.runtime.workspace import Workspace, start_module

_STOP_PATIENCE = 10.0  # seconds


class ProcessesRuntime(FleetRuntime):
    """One keeper forks every daemon."""

    _folder: Path

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        claim_descriptors(len(plan.routers))
        self._made = ExitStack()
        self._keeper: subprocess.Popen[bytes] | None = None

    async def prepare(self) -> Path:
        self._folder = self._made.enter_context(closing(Workspace(self.scratch))).path
        return self._folder

    async def launch(self) -> None:
        self._start_keeper()

    async def relaunch(self, router: int) -> None:
        self._start_keeper(self.names[router])

    def tend(self) -> None:
        super().tend()
        if self._awaited and self._keeper is not None and (status := self._keeper.poll()):
            raise InputError(f"the daemons' keeper ended as it started, with status {status}")

    async def stop(self) -> None:
        if self._keeper is not None:  # first, or one that is still starting would miss the lab
            self._keeper.terminate()
        await super().stop()
        await asyncio.to_thread(self._made.close)

    def _start_keeper(self, *names: str) -> None:
        self._keeper = start_module("routerd", "node", "--keep", str(self._folder), *names)
        self._made.callback(_end, self._keeper)


def _end(keeper: subprocess.Popen[bytes]) -> None:
    with keeper:
        keeper.terminate()
        try:
            keeper.wait(_STOP_PATIENCE)
        except subprocess.TimeoutExpired:
            keeper.kill()
