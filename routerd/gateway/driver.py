"""Runs the speaker: from a raw socket, the real clock, and a live lab that it keeps asking."""

import asyncio
import signal
import time
from collections.abc import Callable
from contextlib import closing

from msgspec import convert

from routerd.errors import InputError, suggest
from routerd.gateway.area import Area
from routerd.gateway.lab_connection import LabConnection
from routerd.gateway.raw_socket import RawSocket
from routerd.gateway.speaker.config import Choices, SpeakerConfig
from routerd.gateway.speaker.speaker import Speaker
from routerd.live.client import ask_lab
from routerd.live.messages import GetNetwork, LabNetwork, ReadDatabase, Reply
from routerd.router.queries import DatabaseNews
from routerd.units import SECOND

_ASK_EVERY = 0.2  # seconds
_LAB_PATIENCE = 10.0
_FIRST_PATIENCE = 60.0
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

Tell = Callable[[str], None]


class Driver:
    """`say` is given what happens, and `warn` what is amiss."""

    def __init__(
        self, lab: str, at: str, raw: RawSocket, choices: Choices, say: Tell, warn: Tell
    ) -> None:
        self.network = network = convert(ask_lab(lab, GetNetwork(), _FIRST_PATIENCE), LabNetwork)
        if at not in network.names:
            raise InputError(f"there is no router '{at}'{suggest(at, network.names)}")
        self.router = network.names.index(at)
        self.area = Area(network.names, network.links, self.router)
        config = SpeakerConfig(
            router=self.router,
            router_count=len(network.names),
            interface=raw.interface,
            choices=choices,
            date=int(time.time()),
        )
        self.speaker = Speaker(config)
        self._lab, self._at, self._raw = lab, at, raw
        self._say, self._warn = say, warn
        self._origin = time.monotonic_ns()
        self._stirred = asyncio.Event()
        self._has_read = asyncio.Event()  # or old LSAs would be withdrawn, only to come back
        self._is_dead = False
        self._is_signalled = False

    async def run(self) -> None:
        """Speak until a signal comes or the lab goes down, and then withdraw the lab."""
        loop, speaker = asyncio.get_running_loop(), self.speaker
        with closing(LabConnection(self._lab)) as lab:
            for number in _STOP_SIGNALS:
                if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
                    loop.add_signal_handler(number, self._on_signal)
            loop.add_reader(self._raw, self._stirred.set)
            speaker.present(self._now(), self.area.first())
            following = asyncio.create_task(self._follow(lab))
            following.add_done_callback(lambda _: self._leave())
            await self._speak()
            loop.remove_reader(self._raw)
            if following.done():
                following.result()
            following.cancel()
        if speaker.failure is not None:
            raise InputError(speaker.failure)

    def _now(self) -> int:
        return time.monotonic_ns() - self._origin

    async def _speak(self) -> None:
        loop, speaker = asyncio.get_running_loop(), self.speaker
        await self._has_read.wait()
        speaker.start(self._now())
        while True:
            self._stirred.clear()
            for datagram in self._raw.receive():  # first, so that our own delay kills no neighbour
                speaker.receive(self._now(), datagram)
            speaker.wake(self._now())
            self._carry_off()
            if speaker.is_finished:
                return
            alarm = loop.call_later((speaker.wake_at - self._now()) / SECOND, self._stirred.set)
            await self._stirred.wait()
            alarm.cancel()

    def _carry_off(self) -> None:
        journal, name = self.speaker.journal, self._raw.interface.name
        for packet in self.speaker.outbox:
            try:
                self._raw.send(packet)
            except OSError as error:
                if self._raw.is_gone():
                    raise InputError(f"the interface {name} has been removed") from None
                journal.warn(self._now(), "sending", f"cannot send on {name}: {error.strerror}")
        self.speaker.outbox.clear()
        for lines, tell in ((journal.news, self._say), (journal.warnings, self._warn)):
            while lines:
                tell(lines.pop(0))

    async def _follow(self, lab: LabConnection) -> None:
        """Keep the area as the router's database is, until the lab ends."""
        while True:
            reply = await self._ask(lab)
            if reply is None or reply.refusal is not None:
                self._say(f"the lab '{self._lab}' has gone down")
                return
            self._present(convert(reply.value, DatabaseNews | None))
            await asyncio.sleep(_ASK_EVERY)

    async def _ask(self, lab: LabConnection) -> Reply | None:
        request = ReadDatabase(self.router, self.area.epochs, self.area.sequences)
        asking = asyncio.create_task(lab.ask(request))
        await asyncio.wait([asking], timeout=_LAB_PATIENCE)
        if not asking.done():
            self._warn("the lab does not answer, so what the real router holds may be out of date")
            if await asking is not None:
                self._say("the lab answers again")
        return asking.result()

    def _present(self, news: DatabaseNews | None) -> None:
        if news is None and not self._is_dead:
            self._say(f"router {self._at} is dead, so the lab is withdrawn until it restarts")
        elif news is not None and self._is_dead:
            self._say(f"router {self._at} is back")
        self._is_dead = news is None
        area = self.area
        changes = area.forget() if news is None else area.follow(news.changed, news.forgotten)
        self.speaker.present(self._now(), changes)
        self._has_read.set()
        self._stirred.set()

    def _on_signal(self) -> None:
        """The second signal does not wait for the real router."""
        if self._is_signalled:
            self.speaker.give_up(self._now())
        self._is_signalled = True
        self._leave()

    def _leave(self) -> None:
        self.speaker.leave(self._now())
        self._has_read.set()
        self._stirred.set()
