"""Adds traffic engineering to a seed's scenario: groups, terms, tunnels, resizes and moves."""

from random import Random

from tools.campaign.facts import Document

MEGA = 1_000_000
_COLORS = ["red", "blue"]
_SRLGS = ["duct", "bridge"]
_EXACT = {"scope": "flood", "news": "both", "trigger": 0, "trigger_floor": 0}


def engineer(rng: Random, document: Document, storm: float) -> None:
    """Two times in five link state is exact, and the calm is long enough to settle in."""
    links = document["topology"]["links"]
    for link in links:
        link["colors"] = [color for color in _COLORS if rng.random() < 0.4]
        link["srlgs"] = [group for group in _SRLGS if rng.random() < 0.2]
    colors = sorted({color for link in links for color in link["colors"]})
    groups = sorted({group for link in links for group in link["srlgs"]})
    document["signalling"] |= {
        "retry": rng.choice([0.3, 0.6]),
        "reoptimize": rng.choice(["off", 0.4]),
    }
    if rng.random() < 0.4:
        document["flooding"] |= _EXACT | {"hold_down": rng.choice([0, 0.1])}
        document["signalling"] |= {"retry": 0.4, "trunk_reservation": []}
        document["duration"] += 1.2
    for stream in document["traffic"]:
        stream |= _terms(rng, colors) | {"rate": stream["rate"] / 2}
    tunnels = [_tunnel(rng, f"t{number}", document, colors) for number in range(rng.randint(2, 4))]
    document["tunnels"] = tunnels
    document["events"] = [
        {"at": rng.uniform(0, storm), "resize": {"call": tunnel["id"], "bandwidth": _rate(rng)}}
        for tunnel in rng.choices(tunnels, k=rng.randint(0, 4))
    ]
    if groups and rng.random() < 0.3:
        group, (down, up) = rng.choice(groups), sorted(rng.uniform(0, storm) for _ in range(2))
        document["events"] += [{"at": down, "srlg_down": group}, {"at": up, "srlg_up": group}]


def _rate(rng: Random) -> int:
    return rng.randint(1, 5) * MEGA


def _terms(rng: Random, colors: list[str]) -> Document:
    setup = rng.choice([0, 3, 5, 7, 7])
    terms: Document = {"priority": {"setup": setup, "hold": rng.choice([setup, setup, setup // 2])}}
    if colors and rng.random() < 0.25:
        terms[rng.choice(["exclude", "exclude", "include_any", "include_all"])] = [
            rng.choice(colors)
        ]
    if rng.random() < 0.4:
        terms["protect"] = "standby"
    return terms


def _tunnel(rng: Random, name: str, document: Document, colors: list[str]) -> Document:
    """Its ends are those of a random walk, which now and then becomes its explicit route."""
    pairs = [link["between"] for link in document["topology"]["links"]]
    walk = list(rng.choice(pairs))
    for _ in range(rng.randint(0, 3)):
        onward = [far for pair in pairs if walk[-1] in pair for far in pair if far not in walk]
        walk += rng.sample(onward, min(1, len(onward)))
    tunnel = {"id": name, "from": walk[0], "to": walk[-1], "bandwidth": _rate(rng)}
    if rng.random() < 0.2:
        tunnel["return_bandwidth"] = MEGA
    return tunnel | (
        {"route": walk} | _terms(rng, []) if rng.random() < 0.15 else _terms(rng, colors)
    )
