"""What a source tells the lab of one of its calls."""

from typing import TYPE_CHECKING, Literal

from routerd.routing.kernels.arrays import Links

CallState = Literal["setup", "up", "rerouting", "down", "released", "blocked", "dropped"]

Cause = Literal["", "failure", "preemption", "resize", "move", "switch", "standby"]
"""Why a call lost its route, or what has changed of one that stays up."""

PackedReport = tuple[
    tuple[str, CallState, int, int, int, int],
    tuple[Links, int, int | None, Links, int],
    tuple[Cause, int, int | None],
    tuple[int, int, int],
]
"""A report as plain data, for a lab in another process."""


class CallReport:
    """A call has changed. Only `up` comes with routes.

    Each call makes two, so this is no Struct: compiled, it holds its numbers as C values.
    """

    if TYPE_CHECKING:
        call: str
        state: CallState
        attempts: int
        at: int
        age: int
        """Nanoseconds since the call was placed."""
        bandwidth: int
        """What the call now asks for, if it is up or down."""
        route: Links
        reserve: int
        delay_bound: int | None
        standby: Links
        standby_reserve: int
        cause: Cause
        link: int
        """Where the call has lost its working route, if it just has. Otherwise -1."""
        lost_at: int | None
        """When it did, if it was preempted. Of a failure, a router only knows when it heard."""
        preempted: int
        """How often a route of the call has been preempted."""
        resized: int
        not_resized: int
        """How many of its resizes have been done, and how many have failed."""


def pack(reports: list[CallReport]) -> list[PackedReport]:
    """For `unpack`."""
    return [
        (
            (each.call, each.state, each.attempts, each.at, each.age, each.bandwidth),
            (each.route, each.reserve, each.delay_bound, each.standby, each.standby_reserve),
            (each.cause, each.link, each.lost_at),
            (each.preempted, each.resized, each.not_resized),
        )
        for each in reports
    ]


def unpack(packed: list[PackedReport]) -> list[CallReport]:
    """The reports that `pack` was given."""
    reports = []
    for call, routes, loss, counts in packed:
        each = CallReport.__new__(CallReport)
        each.call, each.state, each.attempts, each.at, each.age, each.bandwidth = call
        each.route, each.reserve, each.delay_bound, each.standby, each.standby_reserve = routes
        each.cause, each.link, each.lost_at = loss
        each.preempted, each.resized, each.not_resized = counts
        reports.append(each)
    return reports
