"""The processes runtime: each router is a daemon on this host, on loopback."""

import asyncio
import subprocess
from contextlib import ExitStack, closing
from pathlib import Path

from routerd.errors import InputError
from routerd.runtime.daemons.runtime import DaemonRuntime
from routerd.runtime.daemons.workspace import Workspace, start_module
from routerd.runtime.host import claim_descriptors
from routerd.runtime.interface import RuntimePlan

_STOP_PATIENCE = 10.0  # seconds


class ProcessesRuntime(DaemonRuntime):
    """One supervisor forks every daemon."""

    _folder: Path

    def __init__(self, plan: RuntimePlan) -> None:
        super().__init__(plan)
        claim_descriptors(len(plan.routers))
        self._made = ExitStack()
        self._supervisor: subprocess.Popen[bytes] | None = None

    async def prepare(self) -> Path:
        self._folder = self._made.enter_context(closing(Workspace(self.scratch))).path
        return self._folder

    async def launch(self) -> None:
        self._start_supervisor()

    async def relaunch(self, router: int) -> None:
        self._start_supervisor(self.names[router])

    def tend(self) -> None:
        super().tend()
        if self._awaited and self._supervisor is not None and (status := self._supervisor.poll()):
            raise InputError(f"the daemons' supervisor ended as it started, with status {status}")

    async def stop(self) -> None:
        if self._supervisor is not None:  # first, or one that is still starting would miss the lab
            self._supervisor.terminate()
        await super().stop()
        await asyncio.to_thread(self._made.close)

    def _start_supervisor(self, *names: str) -> None:
        self._supervisor = start_module("routerd", "node", "--keep", str(self._folder), *names)
        self._made.callback(_end, self._supervisor)


def _end(supervisor: subprocess.Popen[bytes]) -> None:
    with supervisor:
        supervisor.terminate()
        try:
            supervisor.wait(_STOP_PATIENCE)
        except subprocess.TimeoutExpired:
            supervisor.kill()
