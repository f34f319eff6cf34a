"""What a router expects each link to have available, from news that has aged. H is the mean hold.

1. A link's long-run mean starts at its first advertisement. Each later one, Δt after the last,
   draws it the share 1 - exp(-Δt ÷ 5H) of the way to itself.
2. Feedback draws the mean in the same way, but only until the link's next advertisement. So the
   routers that share a database can share rule 1, and each still has its own feedback.
   Feedback is also forgotten after 5H, or a link that was once full might never be tried again.
3. The estimate starts at the newest value heard, and fades to the mean by exp(-age ÷ 0.25H).
   While H is unknown, nothing ages.
4. Once an advertisement's hold-down has passed, silence says that the link is within the
   trigger's band, and so the estimate is kept within it.

Powers of e are written with `**`, which is the C library's `pow` in both builds.
"""

from math import e

from routerd.routing.kernels.arrays import Floats, Ints, blanks, zeros
from routerd.units import UNLIMITED

_E = e
_UNLIMITED = UNLIMITED
_AVERAGING = 5.0
_MEMORY = 0.25
_TOP_LEVEL = 255.0
_MOST_SLOTS = 4_096
"""A router keeps feedback on no more links than this, which bounds a large network's memory."""


def level_of(available: int, capacity: int) -> int:
    """The byte that stands for an amount in feedback. Its steps are finest where a link is full."""
    return int(_TOP_LEVEL * (float(available) / float(max(capacity, 1))) ** 0.5)


def _left_after(time: int, constant: float) -> float:
    """The share that an exponential decay leaves. A constant of 0 is unknown, and leaves all."""
    if constant == 0 or time <= 0:
        return 1.0
    share: float = _E ** (-float(time) / constant)
    return share


class Advertised:
    """What has been advertised of each link, and when. There is one for each database."""

    def __init__(self, link_count: int, hold_down: int) -> None:
        self.hold_down = hold_down
        self.holding = 0.0
        """H in ns, from whichever of the database's routers has estimated it last."""
        self.at: Ints = blanks("q", link_count)
        self.available: Ints = zeros("q", link_count)
        self.mean: Floats = zeros("d", link_count)
        self.low: Ints = zeros("q", link_count)
        self.high: Ints = zeros("q", link_count)

    def note(self, now: int, link: int, available: int) -> None:
        """Rule 1."""
        left = 0.0
        if self.at[link] >= 0:
            left = _left_after(now - self.at[link], _AVERAGING * self.holding)
        self.mean[link] = float(available) + (self.mean[link] - float(available)) * left
        self.at[link], self.available[link] = now, available

    def set_band(self, link: int, low: int, high: int) -> None:
        """The link will be advertised again if it leaves the band from `low` to `high`."""
        self.low[link], self.high[link] = low, high


class Beliefs:
    """One router's estimates. A link's feedback is in the slot of its number, modulo the slots."""

    def __init__(self, advertised: Advertised, capacity: Ints) -> None:
        self.advertised = advertised
        self.capacity = capacity
        self.holding = 0.0
        """H in ns, or 0 while it is unknown."""
        self.slots = 0

    def learn(self, now: int, links: tuple[int, ...], levels: bytes) -> None:
        """Rule 2."""
        if not self.slots:
            self._make_slots()
        advertised = self.advertised
        for index in range(len(links)):
            link, share = links[index], float(levels[index]) / _TOP_LEVEL
            if advertised.at[link] < 0:
                continue
            slot, mean, at = self._slot_of(now, link), advertised.mean[link], advertised.at[link]
            if slot >= 0:
                mean, at = self.mean[slot], self.at[slot]
            slot, available = link % self.slots, share * share * float(self.capacity[link])
            left = _left_after(now - at, _AVERAGING * self.holding)
            self.mean[slot] = available + (mean - available) * left
            self.link[slot], self.at[slot], self.available[slot] = link, now, available

    def estimate(self, now: int, link: int) -> float:
        """Rules 3 and 4, for a link that has been advertised."""
        advertised, slot = self.advertised, self._slot_of(now, link)
        if slot >= 0:
            newest, mean, at = self.available[slot], self.mean[slot], self.at[slot]
        else:
            newest = float(advertised.available[link])
            mean, at = advertised.mean[link], advertised.at[link]
        expected = mean + (newest - mean) * _left_after(now - at, _MEMORY * self.holding)
        if now - advertised.at[link] < advertised.hold_down:
            return expected
        return min(max(expected, float(advertised.low[link])), float(advertised.high[link]))

    def most(self, now: int, link: int) -> int:
        """Rule 4: the most that a link can have available."""
        if now - self.advertised.at[link] < self.advertised.hold_down:
            return _UNLIMITED
        return self.advertised.high[link]

    def _slot_of(self, now: int, link: int) -> int:
        """Where the link's feedback is; -1 if it has none that still counts."""
        if not self.slots:
            return -1
        slot = link % self.slots
        if self.link[slot] != link or self.at[slot] <= self.advertised.at[link]:
            return -1
        return -1 if 0 < _AVERAGING * self.holding < float(now - self.at[slot]) else slot

    def _make_slots(self) -> None:
        self.slots = min(len(self.capacity), _MOST_SLOTS)
        self.link: Ints = blanks("i", self.slots)
        self.at: Ints = zeros("q", self.slots)
        self.available: Floats = zeros("d", self.slots)
        self.mean: Floats = zeros("d", self.slots)
