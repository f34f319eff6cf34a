"""The compose runtime: each router is a daemon in a container, on one internal network."""

import asyncio
import os
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from tempfile import gettempdir

from routerd.errors import InputError
from routerd.runtime.containers import docker
from routerd.runtime.containers.compose_file import (
    COMPOSE_FILE,
    IN_PROJECT_VARIABLE,
    LAB_FOLDER,
    NOBODY,
    routers_file,
)
from routerd.runtime.containers.image import ensure_image
from routerd.runtime.containers.workspace import ComposeWorkspace
from routerd.runtime.daemons.runtime import DaemonRuntime
from routerd.runtime.host import claim_descriptors
from routerd.runtime.interface import RuntimePlan


def compose_runtime(plan: RuntimePlan) -> DaemonRuntime:
    """The lab starts the containers, unless it is itself one of them."""
    claim_descriptors(2 * len(plan.routers))
    return InProject(plan) if os.environ.get(IN_PROJECT_VARIABLE) else FromHost(plan)


class _Containers(DaemonRuntime):
    listen = "0.0.0.0:7800"
    echo = True


class FromHost(_Containers):
    """Builds the image, brings up a project of its own, and removes that again."""

    _image: str
    _workspace: ComposeWorkspace

    def __init__(self, plan: RuntimePlan) -> None:
        super().__init__(plan)
        docker.check_engine(Path(gettempdir()))
        self._compose = docker.compose_command()
        self._made = ExitStack()

    async def prepare(self) -> Path:
        if self.scratch is not None:
            docker.check_engine(self.scratch)
        self._workspace = self._made.enter_context(closing(ComposeWorkspace(self.scratch)))
        self._image = await ensure_image(self._workspace.path / "image")
        self._folder.mkdir(0o700)
        return self._folder

    async def launch(self) -> None:
        user = (os.getuid(), os.getgid())
        if user[0] == 0:  # the workspace around this folder stays root's alone
            user = (NOBODY, NOBODY)
            for path in (self._folder, *self._folder.iterdir()):
                os.chown(path, *user)
        routers = [router.name for router in self.plan.routers]
        text = routers_file(routers, self._image, self._folder, user)
        (self._workspace.path / COMPOSE_FILE).write_text(text, encoding="utf-8")
        await self._bring_up()

    async def relaunch(self, router: int) -> None:
        await self._bring_up(self.names[router])

    async def stop(self) -> None:
        await super().stop()
        await asyncio.to_thread(self._made.close)

    @property
    def _folder(self) -> Path:
        return self._workspace.path / "lab"

    async def _bring_up(self, *services: str) -> None:
        path, lock = self._workspace.path, self._workspace.lock
        command = (*self._compose, "-p", path.name, "-f", str(path / COMPOSE_FILE), "up", "-d")
        await asyncio.to_thread(
            docker.require, "start the containers", *command, *services, holding=[lock]
        )


class InProject(_Containers):
    """The lab's container under a plain `docker compose up`. It has no way to reach Docker."""

    async def prepare(self) -> Path:
        for path in LAB_FOLDER.iterdir():  # left by a lab that was killed
            with suppress(FileNotFoundError):
                path.unlink()
        return LAB_FOLDER

    async def launch(self) -> None:
        """Compose has done so."""

    async def relaunch(self, router: int) -> None:
        name = self.names[router]
        raise InputError(f"the container of {name} has stopped, so the lab cannot restart it")

    async def stop(self) -> None:
        """Supervisors stay until this process ends, so that Compose sees the lab's status first."""
        for supervisor in self.supervisors.values():
            os.dup(supervisor.connection.socket.fileno())
        await super().stop()
