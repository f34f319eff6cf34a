"""Puts the changes of one link to a user's trigger, which stands in for the share in `trigger`.

1. It is not asked about a change that `trigger_floor` or `news` rules out.
2. It is asked about what the link has left, and then about each priority at which another change
   has come since the link was last advertised.
"""

from msgspec.structs import replace

from routerd.router.books.admission import OwnLink
from routerd.router.link_state.trigger import Trigger
from routerd.router.policy import FloodingPolicy, Judge
from routerd.wire.request import WEAKEST


class Judging:
    """What one link last advertised, and when."""

    def __init__(self, judge: Judge, policy: FloodingPolicy, link: OwnLink) -> None:
        self._judge = judge
        self._link = link
        self._capacity = link.config.capacity
        self._gate = None
        if policy.trigger_floor or policy.news != "both":
            any_change = replace(policy, trigger=0.0, thresholds=())
            self._gate = Trigger(any_change, self._capacity, link.limit)
        self.advertised(0)

    def advertised(self, now: int) -> None:
        """The link has just been advertised as it stands."""
        self._at, self._said, self._unreserved = now, self._link.available, self._link.unreserved

    def is_news(self, now: int) -> bool:
        """Rule 2."""
        link = self._link
        if not link.up:
            return False
        if self._fires(now, link.available, self._said):
            return True
        return bool(link.unreserved or self._unreserved) and self._is_news_by_priority(now)

    def _is_news_by_priority(self, now: int) -> bool:
        link = self._link
        untouched = (link.limit,) * WEAKEST
        pairs = zip(link.unreserved or untouched, self._unreserved or untouched, strict=True)
        asked = {(link.available, self._said)}
        for left, said in pairs:
            if left != said and (left, said) not in asked and self._fires(now, left, said):
                return True
            asked.add((left, said))
        return False

    def _fires(self, now: int, left: int, said: int) -> bool:
        """Rule 1."""
        if (gate := self._gate) is not None:
            gate.advertised(said)
            if gate.low <= left <= gate.high:
                return False
        return self._judge(self._link.label, self._capacity, left, said, now - self._at)
