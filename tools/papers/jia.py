"""The claims of Jia, Nikolaidis and Gburzynski, section 5."""

from collections.abc import Iterator
from pathlib import Path

from tools.papers.claims import LITTLE_WORSE, POSITIVE, SIMILAR, Claim, Range, over, under
from tools.papers.evidence import least, most, read_sweep, saving

NETWORKS = {"torus": "Torus", "powerlaw": "Power law"}

BY_HOPS, BY_WIDTH = ("wks", "bks"), ("skw", "bkw", "rkw")
K1, K2, K5 = (f"WKS, K = {k}" for k in (1, 2, 5))
RIVALS = ("dynamic alternative", "widest-shortest")
FRESH, STALE = "120s", "1200s"


def claims(folder: Path) -> Iterator[Claim]:
    """Each claim, with our figure. Blocking is of bandwidth."""
    for network in NETWORKS:
        yield from _of_selection(folder, network)
        yield from _of_alternatives(folder, network)
    yield from _of_savings(folder)
    for network in NETWORKS:
        yield from _of_thinned_blocking(folder, network)
    yield from _of_news(folder)


def _of_selection(folder: Path, network: str) -> Iterator[Claim]:
    sweep, name = read_sweep(folder / f"jia-{network}-selection"), NETWORKS[network]
    blocking, spread = sweep.figure("bandwidth_blocking"), sweep.figure("utilisation_cv")
    yield Claim(
        f"{name}: the rules that go by hops beat those that go by width",
        "blocking, the best of SKW, BKW and RKW − the worse of WKS and BKS",
        least(map(blocking, BY_WIDTH)) - most(map(blocking, BY_HOPS)),
        "points",
        POSITIVE,
    )
    yield Claim(
        f"{name}: WKS beats BKS",
        "blocking, BKS − WKS",
        blocking("bks") - blocking("wks"),
        "points",
        POSITIVE,
    )
    yield Claim(
        f"{name}: WKS is hardly hurt by a long update period",
        "blocking, every 1,200 s ÷ every 120 s",
        blocking("wks", STALE) / blocking("wks", FRESH),
        "×",
        LITTLE_WORSE,
    )
    yield Claim(
        f"{name}: going by hops spreads the load {'more' if network == 'torus' else 'less'} evenly",
        "variation of link utilisation, WKS ÷ SKW",
        spread("wks") / spread("skw"),
        "×",
        under(1) if network == "torus" else over(1),
    )


def _of_alternatives(folder: Path, network: str) -> Iterator[Claim]:
    sweep, name = read_sweep(folder / f"jia-{network}-alternatives"), NETWORKS[network]
    blocking = sweep.figure("bandwidth_blocking")
    updates, signals = map(sweep.figure, ("advertisement_messages", "signalling_messages"))
    yield Claim(
        f"{name}: a second route gains more than any after it",
        "fall in blocking from K = 1 to 2, less that from 2 to 5",
        (blocking(K1) - blocking(K2)) - (blocking(K2) - blocking(K5)),
        "points",
        POSITIVE,
    )
    yield Claim(
        f"{name}: two routes on stale state beat one on fresh state",
        "blocking, K = 1 every 120 s − K = 2 every 1,200 s",
        blocking(K1, FRESH) - blocking(K2, STALE),
        "points",
        POSITIVE,
    )
    yield Claim(
        f"{name}: they also take far fewer messages in all",
        "messages, K = 2 every 1,200 s ÷ K = 1 every 120 s",
        (updates(K2, STALE) + signals(K2, STALE)) / (updates(K1, FRESH) + signals(K1, FRESH)),
        "×",
        under(0.5),
    )
    for rival in RIVALS:
        yield Claim(
            f"{name}: on stale state, WKS beats {rival}",
            f"blocking, {rival} − WKS with K = 2, every 1,200 s",
            blocking(rival, STALE) - blocking(K2, STALE),
            "points",
            POSITIVE,
        )
    yield Claim(
        f"{name}: on fresh state, those two are about as good as WKS",
        "blocking, the worse of them ÷ WKS with K = 2, every 120 s",
        most(blocking(rival, FRESH) for rival in RIVALS) / blocking(K2, FRESH),
        "×",
        LITTLE_WORSE,
    )


def _of_savings(folder: Path) -> Iterator[Claim]:
    torus = read_sweep(folder / "jia-torus-savings").figure("advertisement_messages")
    powerlaw = read_sweep(folder / "jia-powerlaw-scope").figure("advertisement_messages")
    for says, scope, wanted in (
        ("DFR at 0.8 saves 80% of the messages", "DFR", Range(70, 90)),
        ("PFR at 0.8 saves about as much", "PFR", Range(70, 90)),
        ("HDT saves messages; neither its threshold nor its saving is given", "HDT", None),
    ):
        saved = saving(torus(scope), torus("flooding"))
        yield Claim(f"Torus: {says}", "messages saved on 16 × 16", saved, "%", wanted)
    for scope in ("DFR", "PFR", "HDT"):
        yield Claim(
            f"Power law: {scope} saves messages; the text gives no figure",
            "messages saved",
            saving(powerlaw(scope), powerlaw("flooding")),
            "%",
            None,
        )


def _of_thinned_blocking(folder: Path, network: str) -> Iterator[Claim]:
    blocking = read_sweep(folder / f"jia-{network}-scope").figure("bandwidth_blocking")
    for scope in ("DFR", "PFR"):
        yield Claim(
            f"{NETWORKS[network]}: {scope} at 0.8 adds little blocking",
            f"blocking of SKW, {scope} ÷ flooding",
            blocking(scope, "80%") / blocking("flooding"),
            "×",
            LITTLE_WORSE,
        )


def _of_news(folder: Path) -> Iterator[Claim]:
    sweep = read_sweep(folder / "jia-powerlaw-news")
    blocking, messages = map(sweep.figure, ("bandwidth_blocking", "advertisement_messages"))
    with_news = most(blocking(news, "250s") for news in ("good news", "bad news", "both"))
    yield Claim(
        "With a short period, periodic updates alone do worst",
        "blocking, periodic only − the worst of the others, every 250 s",
        blocking("periodic only", "250s") - with_news,
        "points",
        POSITIVE,
    )
    yield Claim(
        "With a long period, bad news alone is worse than no news",
        "blocking, bad news − periodic only, every 1,000 s",
        blocking("bad news", "1000s") - blocking("periodic only", "1000s"),
        "points",
        POSITIVE,
    )
    yield Claim(
        "Good news is worth more than bad news",
        "blocking, bad news − good news",
        blocking("bad news") - blocking("good news"),
        "points",
        POSITIVE,
    )
    yield Claim(
        "Good news alone blocks about as little as both kinds",
        "blocking, good news ÷ both",
        blocking("good news") / blocking("both"),
        "×",
        SIMILAR,
    )
    yield Claim(
        "Good news alone takes markedly fewer messages",
        "messages saved against both kinds",
        saving(messages("good news"), messages("both")),
        "%",
        over(25),
    )
