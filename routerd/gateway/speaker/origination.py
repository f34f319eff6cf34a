"""The LSAs that the gateway originates, for all the lab's routers (RFC 2328, 12.4, 13.4 and 14).

1. An LSA gets a new version when what it should say changes, and is withdrawn when it should
   say nothing. A withdrawn LSA is remembered, so that its sequence numbers go on rising.
2. A router ignores a version that comes within a second of the last. So a new one waits until
   `PACE` after the last was sent, and then says the latest.
3. An LSA is refreshed when it is half an hour old, long before it would age out.
4. A newer version that the neighbour holds, from before a restart, is outranked or withdrawn.
   If that is needed again and again, someone else originates the LSA, and `on_rival` hears.
5. At the last sequence number, an LSA is withdrawn. Once that is acknowledged, it starts afresh.
"""

from collections.abc import Callable

from routerd.packets.lsa import FIRST_SEQUENCE, LAST_SEQUENCE, MAX_AGE, Lsa, LsaKey, make_lsa
from routerd.router.timers import Timers
from routerd.units import MILLISECOND, NEVER, SECOND

PACE = 1200 * MILLISECOND
REFRESH = 1800 * SECOND

_REFRESH_LOOK = 60 * SECOND
_RIVAL_ROUNDS = 5
_RIVAL_GAP = 60 * SECOND


class _Own:
    """One LSA: its present version, and what it should say."""

    def __init__(self, lsa: Lsa, now: int, body: bytes | None) -> None:
        self.lsa = lsa
        self.made_at = now
        self.body = body
        self.sent_at = -NEVER
        self.is_stale = False
        """It needs a new version even if it says the right thing."""
        self.outranked = 0
        self.outranked_at = -NEVER


class Originator:
    """Hands the key of each new version to `on_version`."""

    def __init__(
        self,
        timers: Timers,
        on_version: Callable[[int, LsaKey], None],
        on_rival: Callable[[int, LsaKey], None],
    ) -> None:
        self.held: set[LsaKey] = set()
        """The LSAs that wait for rule 2."""
        self._own: dict[LsaKey, _Own] = {}
        self._timers = timers
        self._on_version = on_version
        self._on_rival = on_rival

    def start(self, now: int) -> None:
        """Start the refreshing."""
        self._timers.every(now, _REFRESH_LOOK, 1.0, self._refresh)

    def standing(self) -> list[LsaKey]:
        """The LSAs that are not withdrawn."""
        return [key for key, own in self._own.items() if not own.lsa.header.is_withdrawn]

    def version(self, now: int, key: LsaKey) -> Lsa | None:
        """An LSA as it would arrive if it were sent now, which adds a second to its age."""
        if (own := self._own.get(key)) is None:
            return None
        return own.lsa.aged(own.lsa.header.seconds + (now - own.made_at) // SECOND + 1)

    def say(self, now: int, key: LsaKey, body: bytes | None) -> None:
        """Rule 1."""
        if (own := self._own.get(key)) is not None:
            own.body = body
            self._renew(now, key)
        elif body is not None:
            self._own[key] = _Own(make_lsa(key, FIRST_SEQUENCE, body), now, body)
            self._on_version(now, key)

    def withdraw_all(self, now: int) -> None:
        """Rule 1, for every LSA."""
        for key in self._own:
            self.say(now, key, None)

    def on_sent(self, now: int, key: LsaKey) -> None:
        """Rule 2."""
        self._own[key].sent_at = now

    def on_newer(self, now: int, theirs: Lsa) -> None:
        """Rule 4."""
        key = theirs.header.key
        own = self._own.setdefault(key, _Own(theirs, now, None))
        own.lsa, own.made_at, own.is_stale = theirs, now, True
        own.outranked = own.outranked + 1 if now < own.outranked_at + _RIVAL_GAP else 1
        own.outranked_at = now
        if own.outranked >= _RIVAL_ROUNDS:
            self._on_rival(now, key)
        elif theirs.header.is_withdrawn and theirs.header.sequence == LAST_SEQUENCE:
            self.on_acknowledged(now, key)
        else:
            self._renew(now, key)

    def on_acknowledged(self, now: int, key: LsaKey) -> None:
        """Rule 5."""
        header = self._own[key].lsa.header
        if header.is_withdrawn and header.sequence == LAST_SEQUENCE:
            self.held.discard(key)
            self.say(now, key, self._own.pop(key).body)

    def _renew(self, now: int, key: LsaKey) -> None:
        own = self._own[key]
        if key in self.held or not self._is_outdated(own):
            return
        if now < own.sent_at + PACE:
            self.held.add(key)
            self._timers.at(own.sent_at + PACE, self._release, key)
            return
        sequence = own.lsa.header.sequence
        if own.body is None or sequence == LAST_SEQUENCE:
            own.lsa = own.lsa.aged(MAX_AGE)
        else:
            own.lsa = make_lsa(key, sequence + 1, own.body)
        own.made_at, own.is_stale = now, False
        self._on_version(now, key)

    def _is_outdated(self, own: _Own) -> bool:
        if own.lsa.header.is_withdrawn:
            return own.body is not None
        return own.is_stale or own.body != own.lsa.body

    def _release(self, now: int, key: LsaKey) -> None:
        if key in self.held:
            self.held.remove(key)
            self._renew(now, key)

    def _refresh(self, now: int) -> None:
        """Rule 3."""
        for key, own in self._own.items():
            if now >= own.made_at + REFRESH:
                own.is_stale = True
                self._renew(now, key)
