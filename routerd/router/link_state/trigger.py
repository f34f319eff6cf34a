"""Which changes are worth an advertisement.

`trigger`, `trigger_base`, `trigger_floor`, `thresholds` and `news` together come down to a band
around the last advertised value. It is worked out once for each advertisement, so judging a
change takes two comparisons.
"""

from routerd.router.policy import FloodingPolicy
from routerd.units import UNLIMITED

_UNLIMITED = UNLIMITED  # compiled, this one is a C value
_PARTS = 10**9  # shares in whole parts, so that a change of exactly 10% is not over 10%


def _share_of(share: float, whole: int) -> int:
    """The least integer that is at least this share of the whole."""
    return -(-round(share * _PARTS) * whole // _PARTS)


class Trigger:
    """The policy applied to one resource, of which `limit` out of `capacity` may be reserved."""

    def __init__(self, policy: FloodingPolicy, capacity: int, limit: int) -> None:
        self._take_share(policy.trigger)
        self._last = 0
        self._fixed_base = capacity if policy.trigger_base == "capacity" else None
        self._ignored = max(0, _share_of(policy.trigger_floor, capacity) - 1)
        self._marks = tuple(limit - _share_of(used, limit) for used in policy.thresholds)
        self._on_falls = policy.news != "good"
        self._on_rises = policy.news != "bad"
        self.low = 0
        self.high = UNLIMITED
        """A value from `low` to `high`, inclusive, is not news."""

    def set_share(self, share: float | None) -> None:
        """Draw the band again around the same value, for another `trigger`."""
        self._take_share(share)
        self.advertised(self._last)

    def advertised(self, last: int) -> None:
        """Centre the band on the value that has just been advertised."""
        self._last = last
        fall = rise = _UNLIMITED  # the greatest changes that are not news
        if self._is_any_change_news:
            fall = rise = 0
        elif self._parts is not None:
            base = last if self._fixed_base is None else self._fixed_base
            fall = rise = min(self._parts * base // _PARTS, UNLIMITED)
        for mark in self._marks:  # a threshold is reached when no more than its mark is free
            if mark < last:
                fall = min(fall, last - mark - 1)
            else:
                rise = min(rise, mark - last)
        if self._on_falls:
            self.low = last - max(fall, self._ignored)
        if self._on_rises:
            self.high = last + max(rise, self._ignored)

    def _take_share(self, share: object) -> None:
        self._parts = round(share * _PARTS) if isinstance(share, int | float) else None
        self._is_any_change_news = self._parts == 0
