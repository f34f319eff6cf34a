"""What the speaker tells its user, and what it counts."""

from collections import Counter

from routerd.units import SECOND

_QUIET = 10 * SECOND


class DroppedError(Exception):
    """A packet that must be dropped: the word to count it under, and what to tell the user."""

    def __init__(self, reason: str, advice: str = "") -> None:
        self.reason = reason
        self.advice = advice


class Journal:
    """The driver carries off `news` and `warnings`."""

    def __init__(self) -> None:
        self.news: list[str] = []
        self.warnings: list[str] = []
        self.received = 0
        self.sent = 0
        self.retransmitted = 0
        """LSAs."""
        self.dropped: Counter[str] = Counter()
        self._warned: dict[str, tuple[str, int]] = {}

    def warn(self, now: int, topic: str, text: str) -> None:
        """Say a thing once, and seldom anything else on its topic, whatever the link brings."""
        last = self._warned.get(topic)
        if last is None or (text != last[0] and now >= last[1] + _QUIET):
            self._warned[topic] = text, now
            self.warnings.append(text)

    def has_warned(self, topic: str) -> bool:
        """Whether it has, since all was last well."""
        return topic in self._warned

    def drop(self, now: int, reason: str, advice: str) -> None:
        """Count a packet or an LSA that is not used."""
        self.dropped[reason] += 1
        if advice:
            self.warn(now, reason, advice)

    def forget_warnings(self) -> None:
        """All is well, so a trouble that returns is news again."""
        self._warned.clear()
