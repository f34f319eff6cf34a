"""`summary.json` and `links.csv`: the figures of a run, from `warmup` to its end."""

from collections import Counter
from hashlib import sha256
from math import fsum, sqrt
from typing import Any

from msgspec import to_builtins

from routerd.lab.audit import Audit
from routerd.lab.tally import Tally
from routerd.lab.timeline import Timeline
from routerd.runtime.clock import Lag
from routerd.units import MILLISECOND, SECOND
from routerd.version import VERSION

FORMAT = 1
_FINDINGS_KEPT = 20
_CAUSES = ("period", "topology", "route_failure", "setup_failure", "on_demand")
# The host has fallen behind if any timer was this late by the real clock...
_WORST_REAL_LAG = 250 * MILLISECOND
# ...or if timers were this late on average, in the scenario's time.
_MEAN_LAG = 50 * MILLISECOND

Summary = dict[str, Any]


def utilisation(timeline: Timeline) -> list[float]:
    """By directed link, the mean share of its capacity that was reserved."""
    links = timeline.lab.numbering.links
    first, last = timeline.at_warmup, timeline.at_end
    if first is None or last is None or last.at <= first.at:
        return [0.0] * len(links)
    return [
        max(0.0, (after - before) / (last.at - first.at) / max(1, link.capacity))
        for link, before, after in zip(links, first.carried, last.carried, strict=True)
    ]


def summarise(timeline: Timeline, tally: Tally, calls_digest: str) -> Summary:
    """The summary of a timeline that has been played."""
    lab, audit = timeline.lab, timeline.audit
    counted: Counter[str] = Counter()
    if timeline.at_warmup is not None and timeline.at_rest is not None:
        counted = timeline.at_rest.counters - timeline.at_warmup.counters
    computations = {cause: counted[f"computations.{cause}"] for cause in _CAUSES}
    verdicts = [verdict for _, verdict in sorted(timeline.verdicts.items())]
    findings = [*audit.overbooked, *audit.leaked, *audit.diverged] if audit else []
    figures: Summary = {
        "calls": tally.calls,
        "blocking": tally.blocking,
        "bandwidth_blocking": tally.bandwidth_blocking,
        "blocking_by_hops": tally.blocking_by_hops(),
        "setup_time": tally.setup_time(),
        "crankbacks": counted["crankbacks"],
        "local_repairs": counted["local_repairs"],
        "route_computations": sum(computations.values()),
        "route_computations_by_cause": computations,
        "cache_hits": counted["cache_hits"],
        "advertisements_originated": counted["advertisements_originated"],
        "messages": {
            "advertisements": counted["advertisement_messages"],
            "signalling": counted["signalling_messages"],
        },
        "link_utilisation": _spread(utilisation(timeline)),
    }
    if lab.best_effort is not None:
        figures["best_effort"] = lab.best_effort.figures(timeline.end)
    lifetime = timeline.at_rest.counters if timeline.at_rest else counted
    return {
        "format": FORMAT,
        "ok": not (timeline.interrupted or findings) and all(v.ok for v in verdicts),
        "interrupted": timeline.interrupted,
        "version": VERSION,
        "scenario": lab.scenario.name,
        "runtime": lab.scenario.runtime,
        "seed": lab.scenario.seed,
        "speed": lab.runtime.plan.speed,
        "routers": len(lab.numbering.names),
        "links": len(lab.numbering.links) // 2,
        "ready_at": lab.ready_at / SECOND,
        "warmup": lab.scenario.warmup / SECOND,
        "duration": timeline.end / SECOND,
        "fingerprint": sha256(repr((calls_digest, figures)).encode()).hexdigest()[:32],
        **figures,
        "routing_cpu_time": counted["routing_cpu_ns"] / SECOND,
        "retransmissions": counted["retransmissions"],
        "adjacencies_lost": lifetime["adjacencies_lost"],
        "died_unasked": lab.died_unasked,
        "rejected": _table(lifetime, "rejected."),
        **_lateness(timeline.lag, timeline.router_lag, lab.runtime.plan.speed),
        "expectations": to_builtins(verdicts),
        "audit": _audit_counts(audit),
        "audit_findings": findings[:_FINDINGS_KEPT],
    }


def _table(counters: Counter[str], prefix: str) -> dict[str, int]:
    return {k.removeprefix(prefix): n for k, n in sorted(counters.items()) if k.startswith(prefix)}


def _spread(shares: list[float]) -> dict[str, float]:
    if not any(shares):
        return {"mean": 0.0, "max": 0.0, "cv": 0.0}
    mean = fsum(shares) / len(shares)
    deviation = sqrt(fsum((share - mean) ** 2 for share in shares) / len(shares))
    return {"mean": mean, "max": max(shares), "cv": deviation / mean}


def _lateness(lab: Lag, routers: Lag, speed: float) -> Summary:
    worst = max(lab.worst, routers.worst)
    mean = max(lag.total / max(1, lag.timers) for lag in (lab, routers))
    return {
        "timer_lag": {"mean": mean / SECOND, "max": worst / SECOND},
        "fell_behind": worst / speed > _WORST_REAL_LAG or mean > _MEAN_LAG,
    }


def _audit_counts(audit: Audit | None) -> dict[str, int] | None:
    if audit is None:
        return None
    return {name: len(getattr(audit, name)) for name in audit.__struct_fields__}
