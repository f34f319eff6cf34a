"""The page of `routerd failures`."""

from pathlib import Path

from msgspec import structs

from routerd.report import failures as wording
from routerd.report.page.layout import MapLayout
from routerd.report.page.network import network_data
from routerd.report.page.render import render
from routerd.results.failures import FailureIndex, read_index, read_routes
from routerd.results.plugins import read_plugins, without_plugins
from routerd.results.wording import seconds
from routerd.scenario.load import load_scenario
from routerd.topology.numbering import Numbering
from routerd.units import format_bandwidth

_MOST_BYTES = 12_000_000


def failures_page(folder: Path) -> str:
    """The page, from the files in the folder."""
    index = read_index(folder)
    topology = load_scenario(folder / "scenario.yaml", without_plugins(folder)).topology
    plugins = read_plugins(folder)
    numbering = Numbering(topology)
    layout = MapLayout(topology, numbering)
    intact, routes = read_routes(folder, numbering, len(index.failures), _MOST_BYTES)
    remarks = list(wording.remarks(index))
    if index.interrupted:
        remarks.insert(0, "this was interrupted, so a worse failure may be among those not played")
    if len(routes) < len(index.failures):
        remarks.append(f"the map has the worst {len(routes):,} failures; changes.csv has them all")
    return render(
        "failures.html",
        name=index.scenario,
        outcome=wording.verdict(index).capitalize(),
        about=wording.extent(index),
        tiles=_tiles(index),
        intact=wording.intact_state(index),
        remarks=[f"{text[0].upper()}{text[1:]}." for text in remarks],
        data={
            **network_data(numbering, layout),
            "witnesses": [],
            "intact": intact,
            "failures": [
                structs.asdict(row)
                | {"faults": wording.faults(row), "command": wording.command(row, Path(), plugins)}
                for row in index.failures
            ],
            "routes": routes,
        },
    )


def _tiles(index: FailureIndex) -> list[tuple[str, str]]:
    rows = [row for row in index.failures if row.error is None]
    most = max((row.lost_bandwidth or 0 for row in rows), default=None)
    times = [row.restoration_time for row in rows if row.restoration_time is not None]
    return [
        ("failures", f"{len(rows):,}"),
        ("lose a tunnel", f"{sum(bool(row.lost) for row in rows):,}" if rows else "–"),
        ("most bandwidth lost", "–" if most is None else format_bandwidth(most)),
        ("longest restoration", seconds(max(times)) if times else "–"),
    ]
