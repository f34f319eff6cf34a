"""The processes runtime: each router is a daemon on this host, on loopback."""

import asyncio
import subprocess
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
        self._workspace: Workspace | None = None
        self._processes: list[subprocess.Popen[bytes]] = []

    async def prepare(self) -> Path:
        self._workspace = Workspace(self.scratch)
        self._folder = self._workspace.path
        return self._folder

    async def launch(self) -> None:
        self._start_keeper()

    async def relaunch(self, router: int) -> None:
        self._start_keeper(self.names[router])

    def tend(self) -> None:
        super().tend()
        if self._awaited and self._processes and (status := self._processes[-1].poll()):
            raise InputError(f"the daemons' keeper ended as it started, with status {status}")

    async def stop(self) -> None:
        await super().stop()
        await asyncio.to_thread(self._clear_away)

    def _start_keeper(self, *names: str) -> None:
        self._processes.append(start_module("routerd", "node", "--keep", str(self._folder), *names))

    def _clear_away(self) -> None:
        for keeper in self._processes:
            with keeper:
                keeper.terminate()
                try:
                    keeper.wait(_STOP_PATIENCE)
                except subprocess.TimeoutExpired:
                    keeper.kill()
        if self._workspace is not None:
            self._workspace.close()
