"""What all precomputed algorithms share: the keys that say when to recompute."""

from typing import Literal

from routerd.routing.algorithm import Options, Schedule
from routerd.units import SECOND, Duration

Failure = Literal["route_failure", "setup_failure"]


class PrecomputedOptions(Options, frozen=True, kw_only=True):
    """When to build a new table, besides after each topology change."""

    period: Duration | None = 5 * SECOND
    recompute_on: tuple[Failure, ...] = ("route_failure", "setup_failure")
    min_gap: Duration = 0

    def __post_init__(self) -> None:
        if self.period is not None and self.period <= 0:
            raise ValueError("period must be longer than 0; write 'off' to stop the timer")

    @property
    def schedule(self) -> Schedule:
        """These keys as the planner reads them."""
        on = self.recompute_on
        return Schedule(self.period, "route_failure" in on, "setup_failure" in on, self.min_gap)
