"""What a link does to datagrams. The runtime applies it, so it needs neither root nor netem."""

from random import Random

from msgspec import Struct

from routerd.router.config import RouterConfig
from routerd.seeds import stream
from routerd.units import MILLISECOND

_REORDER_SPAN = 20 * MILLISECOND


class Impairment(Struct, frozen=True, kw_only=True):
    """Shares of the datagrams, and times in ns that add to the link's own delay."""

    loss: float = 0.0
    delay: int = 0
    jitter: int = 0
    """Each datagram is up to this much earlier or later, so some overtake others."""
    duplicate: float = 0.0
    reorder: float = 0.0
    """The share that is held back for up to twice the delay and 20 ms."""

    def longest(self, delay: int) -> int:
        """The most time that a datagram can take over a link with this delay."""
        held = 2 * (delay + self.delay) + _REORDER_SPAN if self.reorder else 0
        return delay + self.delay + self.jitter + held


UNIMPAIRED = Impairment()


class Line:
    """One direction of a link."""

    def __init__(self, config: RouterConfig, port: int) -> None:
        self._name = (config.seed, config.ports[port].link)
        self._delay = config.ports[port].delay
        self._clean = (self._delay,)
        self._impairment = UNIMPAIRED
        self._rng: Random | None = None

    def impair(self, impairment: Impairment) -> None:
        """Replace the impairment."""
        self._impairment = impairment
        self._rng = self._rng or stream(self._name[0], "impairment", self._name[1])

    def delays(self) -> tuple[int, ...]:
        """How long each copy of the next datagram takes: none if it is lost, two if doubled."""
        rng, impairment = self._rng, self._impairment
        if rng is None:
            return self._clean
        if rng.random() < impairment.loss:
            return ()
        if rng.random() < impairment.duplicate:
            return self._draw_delay(rng), self._draw_delay(rng)
        return (self._draw_delay(rng),)

    def _draw_delay(self, rng: Random) -> int:
        impairment = self._impairment
        delay = self._delay + impairment.delay
        if rng.random() < impairment.reorder:
            delay += rng.randrange(2 * delay + _REORDER_SPAN)
        return max(0, delay + rng.randint(-impairment.jitter, impairment.jitter))
