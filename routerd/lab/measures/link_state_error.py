"""How far a source's database is from the truth when it routes a call (Jia, figure 4).

1. A link's error is what the source believes it to have available, less what it has, as a share
   of its capacity. The source's own links do not count, nor one that either side takes to be down.
2. It is sampled as calls arrive after the warm-up, on the links of a few routers that are drawn
   by lot. A sample only asks, and so changes no other figure.
3. Samples thin out as the run goes on, and each weighs as much as the calls that it stands for.
4. It is measured only in virtual time. On the real clock, no two routers answer at one instant.
"""

from routerd.lab.faults.network import ActualNetwork
from routerd.router.queries import GetBeliefs, GetLoad
from routerd.runtime.interface import Runtime
from routerd.scenario.schema import Scenario
from routerd.seeds import stream
from routerd.units import NEVER

_ROUTERS_A_SAMPLE = 6
_WIDEST_GAP = 250  # calls


class LinkStateError:
    """Counts down the calls that arrive from the time `start`, and is to `sample` at 0."""

    def __init__(self, scenario: Scenario, runtime: Runtime, network: ActualNetwork) -> None:
        self.start = scenario.warmup if scenario.runtime == "virtual" else NEVER
        self.countdown = self._gap = 1
        self._runtime = runtime
        self._network = network
        self._rng = stream(scenario.seed, "link state error")
        self._weight = self._close = 0
        self._total = 0.0

    @property
    def mean(self) -> float | None:
        """The mean size of an error, or None if none was sampled."""
        return self._total / self._weight if self._weight else None

    @property
    def accuracy(self) -> float | None:
        """The share of the errors that are within 10%, or None if none was sampled."""
        return self._close / self._weight if self._weight else None

    async def sample(self, source: int) -> None:
        """A call is about to be given to this router."""
        gap, ports, dead = self._gap, self._network.numbering.ports, self._network.dead
        self.countdown = self._gap = min(gap + 1, _WIDEST_GAP)
        if source in dead:
            return
        drawn = self._rng.sample(range(len(ports)), min(len(ports), _ROUTERS_A_SAMPLE))
        others = [router for router in drawn if router != source and router not in dead]
        links = [port for router in others for port in ports[router]]
        loads = await self._runtime.ask(others, GetLoad())
        [beliefs] = await self._runtime.ask([source], GetBeliefs(tuple(p.link for p in links)))
        reserved = (amount for load in loads for amount in load.reserved)
        for port, believed, used in zip(links, beliefs, reserved, strict=True):
            if believed is not None and used is not None and port.capacity:
                error = abs(believed - (port.limit - used))
                self._weight += gap
                self._total += gap * error / port.capacity
                self._close += gap * (10 * error <= port.capacity)
