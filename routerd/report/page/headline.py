"""What a run's page says of `summary.json`: the verdict, the checks and the figures."""

from pathlib import Path

from routerd.errors import InputError
from routerd.report.wording import extent, figures, lateness, seconds, verdict
from routerd.results.summary import Summary


class Headline:
    """All of it is put into words at once, so that a damaged summary is found here."""

    def __init__(self, summary: Summary, folder: Path) -> None:
        try:
            self.name = summary["scenario"]
            self.duration = summary["duration"]
            self.warmup = summary["warmup"]
            self.ready_at = summary["ready_at"]
            self.verdict = verdict(summary).capitalize()
            self.extent = extent(summary)
            self.tiles = _tiles(summary)
            self.figures = list(figures(summary))
            checks = sorted(summary["expectations"], key=lambda check: check["ok"])
            self.expectations = [(seconds(check["at"]), check) for check in checks]
            self.failed = sum(not check["ok"] for check in checks)
            self.findings = summary["audit_findings"]
            self.lateness = lateness(summary)
            self.by_hops = [
                (hops, f"{row['requested']:,}", f"{row['blocked']:,}", f"{row['blocking']:.2%}")
                for hops, row in summary["blocking_by_hops"].items()
            ]
        except (ValueError, ArithmeticError) as error:
            raise InputError(f"this file is damaged: {error}", folder / "summary.json") from None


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
