"""The claims of Jia, Nikolaidis and Gburzynski, section 5."""

from collections.abc import Iterator
from pathlib import Path

from tools.papers.claims import LITTLE_WORSE, POSITIVE, SIMILAR, Claim, Range, over, under
from tools.papers.evidence import least, most, read_close, read_sweep, saving

BY_HOPS, BY_WIDTH = ("wks", "bks"), ("skw", "bkw", "rkw")
RIVALS = ("dynamic alternative", "widest-shortest")
STALE = "1200s"
BLOCKING = "bandwidth_blocking"


def claims(folder: Path) -> Iterator[Claim]:
    """Each claim, with our figure. Blocking is of bandwidth."""
    for name, network in (("250 routers", "powerlaw"), ("1,000 routers", "large")):
        yield from _of_selection(folder / f"jia-{network}-selection", name)
    yield from _of_selection(folder / "jia-torus-selection", "Torus")
    yield from _of_staleness(folder)
    yield from _of_k(folder)
    yield from _of_two_routes(folder)
    yield from _of_rivals(folder / "jia-torus-rivals", "22 × 23 torus")
    yield from _of_rivals(folder / "jia-powerlaw-alternatives", "250 routers", RIVALS[1:])
    yield from _of_rivals(folder / "jia-mci-rivals", "MCI", RIVALS)
    yield from _of_savings(folder)
    yield from _of_thinned_blocking(folder)
    yield from _of_news(folder)


def _of_selection(folder: Path, name: str) -> Iterator[Claim]:
    blocking = read_sweep(folder).figure(BLOCKING)
    yield Claim(
        f"{name}: the rules that go by hops beat those that go by width",
        "blocking, the best of SKW, BKW and RKW − the worse of WKS and BKS",
        least(map(blocking, BY_WIDTH)) - most(map(blocking, BY_HOPS)),
        "points",
        POSITIVE,
    )
    close = read_close(folder).figure(BLOCKING) if name == "Torus" else blocking
    yield Claim(
        f"{name}: WKS beats BKS",
        "blocking, BKS − WKS",
        close("bks") - close("wks"),
        "points",
        POSITIVE,
    )
    if name != "250 routers":  # the paper looks at the spread on large networks only
        is_torus = name == "Torus"
        spread = (read_sweep(folder) if is_torus else read_close(folder)).figure("utilisation_cv")
        yield Claim(
            f"{name}: going by hops spreads the load {'more' if is_torus else 'less'} evenly",
            "variation of link utilisation, WKS ÷ SKW",
            spread("wks") / spread("skw"),
            "×",
            under(1) if is_torus else over(1),
        )


def _of_staleness(folder: Path) -> Iterator[Claim]:
    accuracy = read_sweep(folder / "jia-powerlaw-selection").figure("link_state_accuracy")
    blocking = read_sweep(folder / "jia-powerlaw-staleness").figure(BLOCKING)
    torus = read_sweep(folder / "jia-torus-alternatives").figure(BLOCKING)
    for name, ratio in (
        ("250 routers", blocking(STALE) / blocking("120s")),
        ("Torus", torus("2", STALE) / torus("2", "120s")),
    ):
        yield Claim(
            f"{name}: WKS is hardly hurt by a long update period",
            "blocking, every 1,200 s ÷ every 120 s",
            ratio,
            "×",
            LITTLE_WORSE,
        )
    yield Claim(
        "250 routers: past the shortest periods, WKS's blocking levels off",
        "blocking, every 1,200 s ÷ every 600 s",
        blocking(STALE) / blocking("600s"),
        "×",
        SIMILAR,
    )
    yield Claim(
        "250 routers: link state errs less under BKS than under BKW",
        "errors that are within 10%, BKS − BKW",
        accuracy("bks") - accuracy("bkw"),
        "points",
        POSITIVE,
    )
    for rule, share in (("bks", 98.4), ("bkw", 66.4)):
        yield Claim(
            f"Under {rule.upper()}, {share}% of the errors are within 10%, at a load and a period"
            " that are not given",
            "errors that are within 10%, every 120 s",
            accuracy(rule, "120s"),
            "%",
            None,
        )


def _of_k(folder: Path) -> Iterator[Claim]:
    sparse, dense, torus = (
        read_sweep(folder / f"jia-{name}-alternatives").figure(BLOCKING)
        for name in ("sparse", "dense", "torus")
    )
    yield Claim(
        "500 routers, sparse: K makes next to no difference",
        "blocking, K = 5 ÷ K = 1",
        sparse("5") / sparse("1"),
        "×",
        SIMILAR,
    )
    yield Claim(
        "500 routers, dense: more routes clearly lower blocking",
        "blocking, K = 1 ÷ K = 5",
        dense("1") / dense("5"),
        "×",
        over(SIMILAR.high),
    )
    for name, blocking in (("500 routers, dense", dense), ("Torus", torus)):
        one, two, five = map(blocking, "125")
        yield Claim(
            f"{name}: a second route gains more than any after it",
            "fall in blocking from K = 1 to 2, less that from 2 to 5",
            (one - two) - (two - five),
            "points",
            POSITIVE,
        )


def _of_two_routes(folder: Path) -> Iterator[Claim]:
    for name, network, one, two in (
        ("Torus", "torus", ("1", "120s"), ("2", STALE)),
        ("250 routers", "powerlaw", ("one route every 120 s",), ("WKS, stale",)),
    ):
        sweep = read_sweep(folder / f"jia-{network}-alternatives")
        blocking = sweep.figure(BLOCKING)
        updates, signals = map(sweep.figure, ("advertisement_messages", "signalling_messages"))
        yield Claim(
            f"{name}: two routes on stale state beat one on fresh state",
            "blocking, K = 1 every 120 s − K = 2 every 1,200 s",
            blocking(*one) - blocking(*two),
            "points",
            POSITIVE,
        )
        yield Claim(
            f"{name}: they also take far fewer messages in all",
            "messages, K = 2 every 1,200 s ÷ K = 1 every 120 s",
            (updates(*two) + signals(*two)) / (updates(*one) + signals(*one)),
            "×",
            under(0.5),
        )


def _of_rivals(folder: Path, name: str, close: tuple[str, ...] = ()) -> Iterator[Claim]:
    blocking = read_sweep(folder).figure(BLOCKING)
    for rival in RIVALS:
        stale = read_close(folder).figure(BLOCKING) if rival in close else blocking
        yield Claim(
            f"{name}: on stale state, WKS beats {rival}",
            f"blocking, {rival} − WKS with K = 2, every 1,200 s",
            stale(f"{rival}, stale") - stale("WKS, stale"),
            "points",
            POSITIVE,
        )
    yield Claim(
        f"{name}: on fresh state, those two are about as good as WKS",
        "blocking, the worse of them ÷ WKS with K = 2, every 60 s",
        most(blocking(f"{rival}, fresh") for rival in RIVALS) / blocking("WKS, fresh"),
        "×",
        LITTLE_WORSE,
    )


def _of_savings(folder: Path) -> Iterator[Claim]:
    torus, one_link, powerlaw = (
        read_sweep(folder / f"jia-{name}").figure("advertisement_messages")
        for name in ("torus-scope", "torus-savings", "powerlaw-scope")
    )
    for says, messages, scope, wanted in (
        ("Torus: DFR at 0.8 saves 80% of the messages", torus, "DFR", Range(70, 90)),
        ("Torus: PFR at 0.8 thins as DFR does, by aʰ at h hops", one_link, "PFR", Range(70, 90)),
        ("Torus: HDT saves messages; its threshold is not given", one_link, "HDT", None),
        ("250 routers: DFR saves messages; the text gives no figure", powerlaw, "DFR", None),
        ("250 routers: HDT saves messages; the text gives no figure", powerlaw, "HDT", None),
    ):
        saved = saving(messages(scope), messages("flooding"))
        yield Claim(says, "messages saved", saved, "%", wanted)


def _of_thinned_blocking(folder: Path) -> Iterator[Claim]:
    for name, network in (("Torus", "torus"), ("250 routers", "powerlaw")):
        sweep = read_sweep(folder / f"jia-{network}-scope")
        blocking, messages = map(sweep.figure, (BLOCKING, "advertisement_messages"))
        yield Claim(
            f"{name}: PFR can save as much as DFR, at another coefficient",
            "messages saved, PFR ÷ DFR",
            saving(messages("PFR"), messages("flooding"))
            / saving(messages("DFR"), messages("flooding")),
            "×",
            SIMILAR,
        )
        for says, scope in (("DFR at 0.8", "DFR"), ("at those savings, PFR", "PFR")):
            is_close = (network, scope) == ("powerlaw", "DFR")
            at = read_close(folder / sweep.name).figure(BLOCKING) if is_close else blocking
            yield Claim(
                f"{name}: {says} adds little blocking",
                f"blocking of SKW, {scope} ÷ flooding",
                at(scope) / at("flooding"),
                "×",
                LITTLE_WORSE,
            )
    blocking = read_sweep(folder / "jia-powerlaw-long-period").figure(BLOCKING)
    yield Claim(
        "250 routers: at a long period, a little thinning lowers blocking",
        "blocking of SKW, flooding − DFR at 0.9, every 600 s",
        blocking("flooding") - blocking("DFR"),
        "points",
        POSITIVE,
    )


def _of_news(folder: Path) -> Iterator[Claim]:
    sweep = read_sweep(folder / "jia-powerlaw-news")
    blocking, messages = map(sweep.figure, (BLOCKING, "advertisement_messages"))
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
