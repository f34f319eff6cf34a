"""Whether a claim holds of a call or a link as it stands, and both of them in words.

1. An ended call keeps its last routes and bandwidth. Unless the claim names the call's state, they
   count only while it is up, or if it was up and has been released.
2. A source reports its attempts when a set-up ends, so they count only then.
3. A link that is down has nothing reserved and nothing available.
"""

from collections.abc import Iterable, Sequence

from msgspec import Struct

from routerd.lab.measures.call_record import CallRecord
from routerd.scenario.schema import Expect
from routerd.text import plural
from routerd.topology.numbering import Numbering
from routerd.units import format_bandwidth, format_duration

Outcome = tuple[bool, str]
"""Whether a claim holds, and what was found."""


class CallFacts(Struct, frozen=True):
    """What can be claimed of a call. None is what is not claimed, or not worth saying."""

    state: str | None
    reason: str | None
    route: tuple[str, ...] | None
    attempts: int | None
    bandwidth: int | None
    standby: tuple[str, ...] | None
    is_resized: bool = False

    def __str__(self) -> str:
        standby = self.standby
        words = [
            self.state,
            self.reason and f"in {self.reason}",
            self.route and "route " + " > ".join(self.route),
            self.attempts is not None and plural(self.attempts, "attempt"),
            self.bandwidth is not None and format_bandwidth(self.bandwidth),
            standby is not None and ("standby " + " > ".join(standby) if standby else "no standby"),
        ]
        return ", ".join(word for word in words if isinstance(word, str))


def describe(expect: Expect) -> str:
    """The expectation, in words."""
    if expect.call is not None:
        claim = f"call {expect.call}: {CallFacts(*_claimable(expect))}"
    elif expect.link is not None:
        link = expect.link
        name = f"{link.source}->{link.target}" + (f"#{link.ordinal}" if link.ordinal else "")
        seen = f" as seen by {expect.seen_by}" if expect.seen_by is not None else ""
        claim = f"link {name}{seen}: {_link_words(expect.reserved, expect.available)}"
    else:
        claim = "converged" if expect.converged else "not converged"
    return claim + (f", within {format_duration(expect.within)}" if expect.within else "")


def facts_of(record: CallRecord, numbering: Numbering) -> CallFacts:
    """The call as it stands."""
    return CallFacts(
        record.state,
        record.reason,
        tuple(numbering.routers_on(record.route)),
        record.attempts,
        record.bandwidth,
        tuple(numbering.routers_on(record.standby)),
        record.bandwidth != record.request.bandwidth,
    )


def judge_call(expect: Expect, call: CallFacts) -> Outcome:
    """Rules 1 and 2."""
    holds = _agree(_claimable(expect), _claimable(call))
    if expect.state is None and expect.reason is None:
        if (expect.route, expect.bandwidth, expect.standby) != (None, None, None):
            holds &= call.state in ("up", "released") and bool(call.route)
        holds &= call.state not in ("setup", "rerouting")
    bandwidth = call.bandwidth if call.is_resized or expect.bandwidth is not None else None
    standby = call.standby if call.standby or expect.standby is not None else None
    attempts = None if call.state == "setup" else call.attempts
    return holds, str(CallFacts(call.state, call.reason, call.route, attempts, bandwidth, standby))


def judge_link(expect: Expect, limits: Sequence[int], free: Sequence[int | None]) -> Outcome:
    """Rule 3. Both lists are by parallel link, and `free` has None for one that is down."""
    up = [(limit, left) for limit, left in zip(limits, free, strict=True) if left is not None]
    found = sum(limit - left for limit, left in up), sum(left for _, left in up)
    holds = _agree((expect.reserved, expect.available), found)
    return holds, _link_words(*found) + ("" if up else ", down")


def _claimable(
    of: Expect | CallFacts,
) -> tuple[
    str | None, str | None, tuple[str, ...] | None, int | None, int | None, tuple[str, ...] | None
]:
    return of.state, of.reason, of.route, of.attempts, of.bandwidth, of.standby


def _agree(wanted: Iterable[object], found: Iterable[object]) -> bool:
    return all(want is None or want == fact for want, fact in zip(wanted, found, strict=True))


def _link_words(reserved: int | None, available: int | None) -> str:
    amounts = {"reserved": reserved, "available": available}
    return ", ".join(
        f"{format_bandwidth(n)} {what}" for what, n in amounts.items() if n is not None
    )
