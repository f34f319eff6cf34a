"""Blocking against control traffic, in messages and in bytes, as the update period changes."""

from itertools import cycle
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from routerd.report.log_axis import plain_ticks
from tools.age_aware.runs import Runs
from tools.age_aware.settings import AGE_AWARE, NETWORKS, PLOTTED, SEARCH_SEED, SHORT, Keys, routing

_PERIODS = ("off", "180s", "45s")
_SCHEMES = {
    "age-aware": AGE_AWARE,
    "age-aware, feedback: route": routing("age-aware", feedback="route"),
    **PLOTTED,
}
_COLOURS = ("#D55E00", "#E69F00", "#0072B2", "#009E73", "#CC79A7")  # the rest are grey points
_STYLE = {"font.size": 9, "axes.spines.top": False, "axes.spines.right": False}

Point = tuple[float, float, float]
"""Messages a call, bytes a call, and the percentage of bandwidth that is blocked."""


def advertisement_size(runs: Runs, network: Keys) -> float:
    """The mean encoded size of a periodic advertisement, in a run that really floods them."""
    keys = network | SHORT | PLOTTED["widest-shortest"] | {"flooding.delivery": "wire"}
    figures = runs.figures(keys, SEARCH_SEED, counts_bytes=True)
    assert figures.advertisement_bytes is not None
    return figures.advertisement_bytes / figures.advertisements


def curves(runs: Runs, network: Keys) -> dict[str, list[Point]]:
    """Each scheme's points, from the fewest updates to the most."""
    size = advertisement_size(runs, network)

    def point(keys: Keys, period: str) -> Point:
        flooding = {} if period == "180s" else {"flooding.period": period}
        run = runs.figures(network | SHORT | keys | flooding, SEARCH_SEED, counts_bytes=True)
        assert run.signal_bytes is not None
        total = run.signal_bytes + size * run.advertisements
        return run.messages, total / run.calls, 100 * run.blocking

    return {
        name: [point(keys, period) for period in (_PERIODS if place < len(_COLOURS) else ["180s"])]
        for place, (name, keys) in enumerate(_SCHEMES.items())
    }


def draw(runs: Runs, path: Path) -> None:
    """A row for each network."""
    measured = {title: curves(runs, network) for title, network in NETWORKS.items()}
    with matplotlib.style.context(_STYLE):
        figure = Figure(figsize=(9, 7.5), layout="constrained")
        panels = figure.subplots(len(measured), 2, sharey="row")
        for row, (title, schemes) in zip(panels, measured.items(), strict=True):
            for column, (axes, unit) in enumerate(zip(row, ("messages", "bytes"), strict=True)):
                for points, look in zip(schemes.values(), _looks(), strict=True):
                    axes.loglog([p[column] for p in points], [p[2] for p in points], **look)
                axes.set(title=f"{title}, in {unit}", xlabel=f"Control {unit} for each call")
                axes.grid(color="#eeeeee")
                plain_ticks(axes.xaxis, *axes.get_xlim())
                plain_ticks(axes.yaxis, *axes.get_ylim())
            row[0].set_ylabel("Bandwidth blocked (%)")
        figure.legend(
            panels[0][0].lines, _SCHEMES, loc="outside lower center", ncols=4, frameon=False
        )
        figure.savefig(path, dpi=130)


def _looks() -> list[dict[str, Any]]:
    looks = []
    for place, marker in zip(range(len(_SCHEMES)), cycle("osD^v<>PX*phd+x")):
        stands_out = place < len(_COLOURS)
        colour, width = (_COLOURS[place], 1.8) if stands_out else ("#777777", 0)
        looks.append(
            {"color": colour, "lw": width, "marker": marker, "ms": 4.5, "zorder": 30 - place}
        )
    return looks
