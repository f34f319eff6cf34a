"""The virtual runtime, with the checkers looking on and the aimed faults let in."""

from heapq import heappop
from itertools import repeat
from typing import Any

from msgspec.structs import replace

from routerd.lab.lab import Lab
from routerd.router.commands import Command, Place, PlaceAll
from routerd.router.config import RouterConfig
from routerd.router.router import Router
from routerd.runtime.interface import Runtime, RuntimePlan, Shortcuts
from routerd.runtime.virtual.runtime import VirtualRuntime
from routerd.wire.codec import unbundled, unpacked
from routerd.wire.messages import Hello, Message, PackedSegment, Segment, Setup
from tools.campaign.always import Always
from tools.campaign.facts import Facts, ViolationError
from tools.campaign.moments import Census, Moment, Striker

_MOST_INPUTS = 200_000


class Watch:
    """All that looks on at one run."""

    def __init__(self, lab: Lab, facts: Facts) -> None:
        self.lab = lab
        self.always = Always(facts)
        self.census = Census()
        hellos = lab.scenario.adjacency.hello is not None
        self.striker = Striker(lab.scenario.seed, lab.numbering, hellos)
        self.inputs = 0

    def after_input(self, now: int, router: Router) -> None:
        """Check a router, and look at what it has sent."""
        self.inputs += 1
        if self.inputs > _MOST_INPUTS:
            raise ViolationError("the network never comes to rest")
        self.always.check_books(now, router)  # first: an overbooked router may send nonsense
        router.flush(now)
        sent: list[tuple[int, Message]] = []
        outbox = router.outbox
        for index in range(outbox.size):
            if type(message := outbox.message(index)) is not Hello:
                sent += zip(repeat(outbox.port(index)), _unpacked(message))
        self.always.check(now, router, sent)
        for port, message in sent:
            self.census.on_sent(now, router.config.ports[port].link, message)
            self.striker.on_sent(now, router, port, message)
        for report in router.reports:
            self.census.on_report(report)
            self.striker.on_report(now, report)

    async def strike(self) -> None:
        """Apply the next aimed fault."""
        _, _, event = heappop(self.striker.agenda)
        self.census.on_event(event, self.always.routers.values(), self.lab.numbering)
        if event.release is not None:
            self.always.on_release(event.release)
        await self.lab.apply(event)


class WatchedRouter(Router):
    """The real router, checked after each input."""

    watch: Watch

    def receive(self, now: int, port: int, message: Message) -> None:
        if type(message) is not Hello and (messages := _unpacked(message)):
            self.watch.census.on_arrival(self, messages)
            for each in messages:
                if isinstance(each, Setup):
                    self.watch.always.on_setup(self, each.call)
        super().receive(now, port, message)
        self.watch.after_input(now, self)

    def command(self, now: int, command: Command) -> None:
        if isinstance(command, Place):
            self.watch.always.on_place(self, command)
        for place in command.places if isinstance(command, PlaceAll) else ():
            self.watch.always.on_place(self, place)
            self.watch.census.count(Moment.RETURNED_TUNNEL, place.attempts > 0)
        super().command(now, command)
        self.watch.after_input(now, self)

    def wake(self, now: int) -> None:
        super().wake(now)
        self.watch.after_input(now, self)


class WatchedRuntime(VirtualRuntime):
    """Goes one instant at a time, so that a fault can follow a message at once."""

    watch: Watch

    def __init__(self, plan: RuntimePlan) -> None:
        super().__init__(plan)
        self.simulation.make_router = self._make_router

    def shortcuts(self) -> Shortcuts:
        return Runtime.shortcuts(self)

    async def advance(self, until: int) -> bool:
        agenda = self.watch.striker.agenda
        while True:
            instant = min(until, self.simulation.next_at, agenda[0][0] if agenda else until)
            while not self.simulation.run(instant):
                pass
            if agenda and agenda[0][0] <= self.now:
                await self.watch.strike()
            elif instant == until:
                return True

    async def kill(self, router: int) -> None:
        self.watch.always.on_death(router)
        await super().kill(router)

    def _make_router(self, config: RouterConfig, *rest: Any, **named: Any) -> Router:
        """Odd seeds have the channel of sockets, and even ones that of virtual time."""
        config = replace(config, two_lanes=config.two_lanes and config.seed % 2 == 1)
        router = WatchedRouter(config, *rest, **named)
        router.watch = self.watch
        self.watch.always.on_start(router)
        return router


def _unpacked(message: Message) -> tuple[Message, ...]:
    if isinstance(message, PackedSegment):
        return unpacked(message).messages
    if isinstance(message, Segment):
        return unbundled(message).messages
    return (message,)
