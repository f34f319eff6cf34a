"""Works out the figures of a run, from `warmup` to its end."""

from collections import Counter
from hashlib import sha256
from typing import cast

from routerd.lab.checks.audit import Audit
from routerd.lab.findings import Findings
from routerd.lab.lab import Lab
from routerd.lab.measures.call_statistics import CallStatistics
from routerd.lab.measures.link_use import highest_peak, link_use, spread
from routerd.results.summary import (
    FORMAT,
    AuditCounts,
    CallCounts,
    Figures,
    LaterFigures,
    Summary,
    TimerLag,
)
from routerd.routing.catalog import kind_of
from routerd.routing.kernels.operations import KINDS
from routerd.runtime.lag import Lag
from routerd.units import MILLISECOND, SECOND
from routerd.version import VERSION

_FINDINGS_KEPT = 20
_CAUSES = ("period", "topology", "route_failure", "setup_failure", "on_demand")
# The host has fallen behind if any timer was this late by the real clock...
_WORST_REAL_LAG = 250 * MILLISECOND
# ...or if timers were this late on average, in the scenario's time. A driver makes up no more.
_MEAN_LAG = 20 * MILLISECOND


def summarise(
    lab: Lab, findings: Findings, statistics: CallStatistics, calls_digest: str
) -> Summary:
    """The summary of a timeline that has been played."""
    audit = findings.audit
    counted: Counter[str] = Counter()
    if findings.at_warmup is not None and findings.at_rest is not None:
        counted = findings.at_rest.counters - findings.at_warmup.counters
    computations = {cause: counted[f"computations.{cause}"] for cause in _CAUSES}
    verdicts = [verdict for _, verdict in sorted(findings.verdicts.items())]
    faults = [*audit.overbooked, *audit.leaked, *audit.diverged] if audit else []
    uses = link_use(lab.numbering, findings.at_warmup, findings.at_end)
    peak, peak_link = highest_peak(uses)
    figures: Figures = {
        "calls": cast(CallCounts, statistics.calls),
        "blocking": statistics.blocking,
        "bandwidth_blocking": statistics.bandwidth_blocking,
        "blocking_by_hops": statistics.blocking_by_hops(),
        "setup_time": statistics.setup_time(),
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
        "link_utilisation": spread(uses),
    }
    if lab.best_effort is not None:
        figures["best_effort"] = lab.best_effort.figures(findings.end)
    timer_lag, fell_behind = _lateness(findings.lag, findings.router_lag, lab.speed)
    lifetime = findings.at_rest.counters if findings.at_rest else counted
    operations = _operations(lab, counted, lifetime)
    is_wiped_out = bool(lab.network.died) and not lab.network.alive  # so no check could fail
    return {
        "format": FORMAT,
        "ok": not (findings.interrupted or faults or is_wiped_out)
        and all(v["ok"] for v in verdicts),
        "interrupted": findings.interrupted,
        "version": VERSION,
        "scenario": lab.scenario.name,
        "runtime": lab.scenario.runtime,
        "seed": lab.scenario.seed,
        "speed": lab.speed,
        "routers": len(lab.numbering.names),
        "links": len(lab.numbering.links) // 2,
        "ready_at": lab.ready_at / SECOND,
        "warmup": lab.scenario.warmup / SECOND,
        "duration": findings.end / SECOND,
        "fingerprint": sha256(repr((calls_digest, figures)).encode()).hexdigest()[:32],
        **figures,
        "link_utilisation": {**figures["link_utilisation"], "peak": peak},
        "peak_link": None if peak_link is None else lab.numbering.label(peak_link),
        "unknown_links": sum(use.mean is None for use in uses),
        **_later_figures(lab, statistics),
        "link_state_error": lab.link_state_error.mean,
        "link_state_accuracy": lab.link_state_error.accuracy,
        "routing_operations": None if operations is None else sum(operations.values()),
        "routing_operations_by_kind": operations,
        "routing_cpu_time": counted["routing_cpu_ns"] / SECOND,
        "retransmissions": counted["retransmissions"],
        "adjacencies_lost": lifetime["adjacencies_lost"],
        "died_unasked": lab.died_unasked,
        "rejected": _table(lifetime, "rejected."),
        "timer_lag": timer_lag,
        "fell_behind": fell_behind,
        "expectations": verdicts,
        "unjudged": findings.unjudged,
        "audit": _audit_counts(audit),
        "audit_findings": faults[:_FINDINGS_KEPT],
    }


def _later_figures(lab: Lab, statistics: CallStatistics) -> LaterFigures:
    recovery, tunnels = lab.calls.recovery, lab.calls.tunnels
    down = [tunnel.bandwidth for tunnel in tunnels if tunnel.state == "down"]
    return {
        "dropped_calls": recovery.dropped_calls,
        "dropped_bandwidth": recovery.dropped_bandwidth,
        "never_fit": statistics.never_fit,
        "tunnels": {
            "total": len(tunnels),
            "up": sum(tunnel.state == "up" for tunnel in tunnels),
            "down": len(down),
            "unprotected": sum(tunnel.is_unprotected for tunnel in tunnels),
        },
        "down_bandwidth": sum(down),
        "preemptions": recovery.preemptions,
        "resizes": {"done": recovery.resizes_done, "failed": recovery.resizes_failed},
        "moves": recovery.moves,
        "blocking_by_priority": statistics.blocking_by_priority(),
        "restoration_time": recovery.restoration_time(),
    }


def _operations(lab: Lab, counted: Counter[str], lifetime: Counter[str]) -> dict[str, int] | None:
    """Unknown unless every router has counted them all."""
    if not kind_of(lab.scenario.routing).counts_operations or lifetime["operations.uncounted"]:
        return None
    return {kind: counted[f"operations.{kind}"] for kind in KINDS}


def _table(counters: Counter[str], prefix: str) -> dict[str, int]:
    return {k.removeprefix(prefix): n for k, n in sorted(counters.items()) if k.startswith(prefix)}


def _lateness(lab: Lag, routers: Lag, speed: float) -> tuple[TimerLag, bool]:
    worst = max(lab.worst, routers.worst)
    mean = max(lag.total / max(1, lag.timers) for lag in (lab, routers))
    fell_behind = worst / speed > _WORST_REAL_LAG or mean > _MEAN_LAG
    return {"mean": mean / SECOND, "max": worst / SECOND}, fell_behind


def _audit_counts(audit: Audit | None) -> AuditCounts | None:
    if audit is None:
        return None
    return AuditCounts(
        overbooked=len(audit.overbooked), leaked=len(audit.leaked), diverged=len(audit.diverged)
    )
