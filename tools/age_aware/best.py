"""Finds the best setting of the other algorithms, and compares age-aware routing with it."""

from collections.abc import Iterator
from statistics import fmean

from tools.age_aware.runs import Figures, Runs
from tools.age_aware.settings import (
    ADDITIONS,
    AGE_AWARE,
    NETWORKS,
    RIVALS,
    SEARCH_SEED,
    SEEDS,
    SHORT,
    Keys,
)
from tools.age_aware.tables import Row, percent, ratio

HEADER = (
    *("Network", "Setting", "Messages a call", "Blocked"),
    *("Share of the first rival's", "Share of the second's"),
)
_ATTEMPTS = "signalling.attempts"
_FINALISTS = {3: 1, 6: 2}  # with six attempts, the best two are too close for one short run
_OURS = {
    "**age-aware**": AGE_AWARE,
    "**age-aware**, no periodic updates": AGE_AWARE | {"flooding.period": "off"},
}


def _ranked(runs: Runs, network: Keys, settings: dict[str, Keys]) -> list[tuple[str, Keys]]:
    """By their blocking on the search's seed, the least first."""
    return sorted(
        settings.items(),
        key=lambda item: runs.figures(network | SHORT | item[1], SEARCH_SEED).blocking,
    )


def search(runs: Runs, network: Keys) -> list[tuple[str, Keys]]:
    """The best two rivals, alone and with each addition, ranked."""
    best = dict(_ranked(runs, network, RIVALS)[:2])
    added = {
        f"{name}, {addition}": keys | more
        for name, keys in best.items()
        for addition, more in ADDITIONS.items()
        if keys.keys().isdisjoint(more)
    }
    return _ranked(runs, network, best | added)


def rows(runs: Runs) -> Iterator[Row]:
    """At full length: the best rival with three attempts, the best with six, and then ours."""
    for title, network in NETWORKS.items():
        ranked, rivals = search(runs, network), {}
        for attempts, count in _FINALISTS.items():
            finalists = [each for each in ranked if each[1].get(_ATTEMPTS, 3) == attempts][:count]
            name, figures = least_blocking(_played(runs, network, dict(finalists)))
            rivals[name] = figures
        for name, figures in (rivals | _played(runs, network, _OURS)).items():
            shares = ("" if name in rivals else ratio(figures, best) for best in rivals.values())
            messages = fmean(each.messages for each in figures)
            yield title, name, f"{messages:.1f}", percent(figures), *shares


def _played(runs: Runs, network: Keys, settings: dict[str, Keys]) -> dict[str, list[Figures]]:
    return {
        name: [runs.figures(network | keys, seed) for seed in SEEDS]
        for name, keys in settings.items()
    }


def least_blocking(settings: dict[str, list[Figures]]) -> tuple[str, list[Figures]]:
    """The setting whose runs block the least on average."""
    return min(settings.items(), key=lambda item: fmean(each.blocking for each in item[1]))
