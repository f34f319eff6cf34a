"""What playing a scenario leaves for the summary, besides the records of its calls."""

from msgspec import Struct, field

from routerd.lab.checks.audit import Audit
from routerd.lab.measures.counters import Reading
from routerd.results.summary import Unjudged, Verdict
from routerd.runtime.lag import Lag


class Findings(Struct, kw_only=True):
    """The timeline fills it in. What is None has not been taken."""

    end: int
    """The scenario's time at which arrivals stopped."""
    interrupted: bool = False
    verdicts: dict[int, Verdict] = {}
    """By the order in which the expectations came due."""
    unjudged: list[Unjudged] = []
    audit: Audit | None = None
    at_warmup: Reading | None = None
    at_end: Reading | None = None
    at_rest: Reading | None = None
    lag: Lag = field(default_factory=Lag)
    """How late the lab itself has been."""
    router_lag: Lag = field(default_factory=Lag)
