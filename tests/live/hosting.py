"""Hosts a live lab on the test's own event loop, and asks it over its socket."""

import asyncio
import os
from contextlib import asynccontextmanager

from routerd.live.client import ask_lab
from routerd.live.messages import Do
from routerd.live.registry import LabFolder, LabInfo
from routerd.live.run import LiveRun


class Hosted:
    def __init__(self, run):
        self.run = run
        self.result = None

    async def ask(self, request):
        return await asyncio.to_thread(ask_lab, self.run.entry.name, request, 60)

    async def do(self, event):
        return await self.ask(Do(event))


@asynccontextmanager
async def hosting(scenario, out, speed=1.0, paused=False):
    """`ROUTERD_HOME` must be the test's own."""
    entry, is_up = LabFolder("lab"), asyncio.Event()
    lock = entry.claim()
    run = LiveRun(scenario, entry, speed, paused=paused)
    names = run.lab.numbering.names
    entry.write(LabInfo(name="lab", out=str(out), runtime=scenario.runtime, routers=names, pid=0))
    run.on_up, hosted = is_up.set, Hosted(run)
    playing = asyncio.create_task(run.play(out))
    playing.add_done_callback(lambda _: is_up.set())
    try:
        await is_up.wait()
        yield hosted
    finally:
        run.control.stop()
        hosted.result = await playing
        os.close(lock)
