"""The network as it really is, which only the lab knows, and the faults that change it."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from msgspec.structs import replace

from routerd.router.commands import Begin, Carrier, Command, SetFlooding
from routerd.router.queries import GetView
from routerd.runtime.impairment import UNIMPAIRED, Impairment
from routerd.runtime.interface import Runtime
from routerd.topology.measures import components
from routerd.topology.numbering import Numbering
from routerd.units import NEVER

_ASKED_AT_ONCE = 256


class Truth:
    """Which links work, and so what each living router ought to believe."""

    def __init__(self, numbering: Numbering, working: bytes) -> None:
        self.working = working
        self._numbering = numbering

    @cached_property
    def _parts(self) -> dict[int, int]:
        """By router, a mask over the links that leave any router that it can reach."""
        ports = self._numbering.ports
        adjacent = [[port.neighbor for port in own if self.working[port.link]] for own in ports]
        masks = {}
        for part in components(adjacent):
            leaving = bytearray(len(self.working))
            for router in part:
                for port in ports[router]:
                    leaving[port.link] = 1
            masks.update(dict.fromkeys(part, int.from_bytes(leaving)))
        return masks

    def agrees(self, router: int, view: bytes) -> bool:
        """Whether a router is right about every link in its own part of the network."""
        if view == self.working:
            return True
        return not (int.from_bytes(view) ^ int.from_bytes(self.working)) & self._parts[router]


class ActualNetwork:
    """Applies faults through the runtime, and remembers them. Links are directed, by number."""

    def __init__(self, numbering: Numbering, runtime: Runtime) -> None:
        self.numbering = numbering
        self.dead: set[int] = set()
        self.died: set[int] = set()
        """Those of the dead that the lab did not kill."""
        self.changed_at = 0
        """The lab's time of the last fault, or of its end."""
        self.unplugged: set[int] = set()
        self.impairments: dict[int, Impairment] = {}
        self._runtime = runtime
        self._begin = Begin()
        self._flooding: SetFlooding | None = None
        self._laggard = 0
        self._outages: dict[int, tuple[int, int]] = {}  # by two-way link, the last one

    @cached_property
    def alive(self) -> list[int]:
        """The routers that are running."""
        return [router for router in range(len(self.numbering.names)) if router not in self.dead]

    @cached_property
    def truth(self) -> Truth:
        """The state of the network until the next fault."""
        working = bytearray([1]) * len(self.numbering.links)
        cut = (link for link, impairment in self.impairments.items() if impairment.loss >= 1)
        orphaned = (port.link for router in self.dead for port in self.numbering.ports[router])
        for link in (*self.unplugged, *cut, *orphaned):
            working[link] = working[link ^ 1] = 0
        return Truth(self.numbering, bytes(working))

    @property
    def longest_crossing(self) -> int:
        """The most time that a datagram can spend on any link."""
        delays = (
            self.impairments.get(port.link, UNIMPAIRED).longest(port.delay)
            for port in self.numbering.links
        )
        return max(delays, default=0)

    def failed_at(self, link: int, not_healed_by: int) -> int | None:
        """When a link last failed, unless it was working again before this time of the lab."""
        failed, healed = self._outages.get(link >> 1, (0, -1))
        return failed if healed >= max(0, not_healed_by) else None

    def broadcast(self, command: Command) -> None:
        """Give every living router a command."""
        for router in self.alive:
            self._runtime.command(router, command)

    def plug(self, links: Iterable[int], present: bool) -> None:
        """Plug links in, or pull them out. Both ends notice at once."""
        both_ways = [each for link in links for each in (link, link ^ 1)]
        if present:
            self.unplugged.difference_update(both_ways)
        else:
            self.unplugged.update(both_ways)
        self._changed(both_ways)
        for link in both_ways:
            router = self.numbering.source[link]
            if router not in self.dead:
                self._runtime.command(router, Carrier(self.numbering.port[link], present))

    def impair(self, link: int, impairment: Impairment) -> None:
        """Replace the impairment of one direction of a link."""
        self.impairments[link] = impairment
        self._changed([link])
        self._runtime.impair(self.numbering.source[link], self.numbering.port[link], impairment)

    def lift_impairments(self) -> None:
        """End every impairment short of a cut, so that the network can come to rest."""
        for link, impairment in list(self.impairments.items()):
            if impairment.loss < 1:
                self.impair(link, UNIMPAIRED)

    def date_the_start(self, at: int) -> None:
        """Tell the routers, and any that restarts later, when the scenario began."""
        self._begin = Begin(at)
        self.broadcast(self._begin)

    def set_flooding(self, changes: Mapping[str, object]) -> None:
        """Change keys of the routers' flooding policy, also for any that restarts later."""
        self._flooding = replace(self._flooding or SetFlooding(), **changes)
        self.broadcast(replace(SetFlooding(), **changes))

    async def kill(self, router: int) -> None:
        """End a router without a goodbye."""
        self._count_as_dead(router)
        await self._runtime.kill(router)

    def lose(self, router: int) -> None:
        """A router has died unasked."""
        self.died.add(router)
        self._count_as_dead(router)

    def _count_as_dead(self, router: int) -> None:
        self.dead.add(router)
        self._changed(port.link for port in self.numbering.ports[router])

    async def restart(self, router: int) -> None:
        """Start a dead router afresh."""
        own = self.numbering.ports[router]
        unplugged = tuple(port for port, link in enumerate(own) if link.link in self.unplugged)
        await self._runtime.restart(router, unplugged)
        self.dead.remove(router)
        self.died.discard(router)
        self._changed(port.link for port in own)
        if self._flooding is not None:
            self._runtime.command(router, self._flooding)
        self._runtime.command(router, self._begin)

    async def diverged(self) -> list[int]:
        """The routers that are wrong about a link in their own part of the network."""
        alive = self.alive
        wrong = []
        for start in range(0, len(alive), _ASKED_AT_ONCE):
            wrong += await self._wrong_among(alive[start : start + _ASKED_AT_ONCE])
        return wrong

    async def converged(self) -> bool:
        """Whether no router is wrong. The last one that was is asked first, which is cheap."""
        if self._laggard not in self.dead and await self._wrong_among([self._laggard]):
            return False
        wrong = await self.diverged()
        if wrong:
            self._laggard = wrong[-1]
        return not wrong

    async def _wrong_among(self, routers: list[int]) -> list[int]:
        views = await self._runtime.ask(routers, GetView())
        truth = self.truth
        answers = zip(routers, views, strict=True)  # a router may have died with the question open
        return [r for r, view in answers if r not in self.dead and not truth.agrees(r, view)]

    def _changed(self, links: Iterable[int]) -> None:
        self.changed_at = self._runtime.now
        vars(self).pop("truth", None)
        vars(self).pop("alive", None)
        for link in links:
            failed, healed = self._outages.get(link >> 1, (0, -1))
            if (works := self._works(link)) == (healed == NEVER):
                now = self._runtime.now
                self._outages[link >> 1] = (failed, now) if works else (now, NEVER)

    def _works(self, link: int) -> bool:
        return link not in self.unplugged and not any(
            self.numbering.source[way] in self.dead
            or self.impairments.get(way, UNIMPAIRED).loss >= 1
            for way in (link, link ^ 1)
        )
