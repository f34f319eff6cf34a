"""What a run's page says of `summary.json`: the verdict, the checks and the figures."""

from pathlib import Path

from msgspec import convert

from routerd.errors import InputError
from routerd.lab.expectations import Verdict
from routerd.lab.summary import Summary
from routerd.report.wording import extent, figures, lateness, seconds, verdict


class Headline:
    """All of it is put into words at once, so that a damaged summary is found here."""

    def __init__(self, summary: Summary, folder: Path) -> None:
        try:
            self.name = str(summary["scenario"])
            self.duration = float(summary["duration"])
            self.warmup = float(summary["warmup"])
            self.ready_at = float(summary["ready_at"])
            self.verdict = verdict(summary).capitalize()
            self.extent = extent(summary)
            self.tiles = _tiles(summary)
            self.figures = list(figures(summary))
            checks = convert(summary["expectations"], list[Verdict])
            checks.sort(key=lambda check: check.ok)
            self.expectations = [(seconds(check.at), check) for check in checks]
            self.failed = sum(not check.ok for check in checks)
            self.findings = convert(summary["audit_findings"], list[str])
            self.lateness = lateness(summary)
            self.by_hops = [
                (hops, f"{row['requested']:,}", f"{row['blocked']:,}", f"{row['blocking']:.2%}")
                for hops, row in summary["blocking_by_hops"].items()
            ]
        except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
            cause = f"it has no {error}" if isinstance(error, KeyError) else error
            raise InputError(f"this file is damaged: {cause}", folder / "summary.json") from None


def _tiles(summary: Summary) -> list[tuple[str, str]]:
    calls = summary["calls"]
    return [
        ("calls", f"{calls['requested']:,}"),
        ("blocked", f"{summary['blocking']:.2%}"),
        ("crankbacks", f"{summary['crankbacks']:,}"),
        ("median set-up", seconds(summary["setup_time"]["p50"]) if calls["accepted"] else "–"),
        ("mean utilisation", f"{summary['link_utilisation']['mean']:.1%}"),
        ("advertisements", f"{summary['advertisements_originated']:,}"),
    ]
