import pytest

from routerd.results.sweep.tables import PointFigures
from tools.papers import extremal, pilot, sizing, tables
from tools.papers.__main__ import CLOSE, SWEEPS, lengths
from tools.papers.claims import POSITIVE, Claim, Range, about
from tools.papers.evidence import Experiment, Series, least, read_sweep


def series(*amounts):
    return Series(dict(enumerate(amounts)))


@pytest.mark.parametrize(
    ("found", "wanted", "verdict"),
    [
        (series(0.10, 0.11, 0.09), about(10), "reproduced"),
        (series(0.05, 0.10, 0.15), about(10), "undecided"),
        (series(0.20, 0.21, 0.19), about(10), "not reproduced"),
        (series(0.10), about(10), "undecided"),
        (series(1, 2) / series(0, 0), about(10), "undecided"),
        (series(0, 0, 0), POSITIVE, "not reproduced"),
        (series(0, 0, 0), Range(0, 0), "reproduced"),
        (series(1, 2, 3), None, "not testable"),
    ],
)
def test_claim_is_reproduced_only_if_its_whole_interval_is_in_range(found, wanted, verdict):
    assert Claim("", "", found, "%", wanted).verdict == verdict


def test_pairing_seeds_finds_a_small_difference_between_noisy_figures():
    one, other = series(1.1, 5.2, 9.15), series(1, 5, 9)
    assert Claim("", "", one - other, "", POSITIVE).verdict == "reproduced"


def test_best_rival_is_one_rival_and_not_each_seeds_luckiest():
    assert least([series(1, 5), series(4, 1)]) == series(4, 1)


def test_ratio_is_that_of_the_means_and_keeps_a_seed_whose_divisor_is_0():
    ratio = series(1, 2, 3) / series(0, 4, 8)
    assert (ratio.mean, len(ratio.by_seed)) == (pytest.approx(0.5), 3)
    assert (series(1, 3) / series(2, 6)).by_seed == {0: 0.5, 1: 0.5}


def test_figure_is_the_mean_over_the_values_that_are_not_named():
    points = [
        PointFigures({"rule": rule, "k": k}, {"blocking": {0: amount}})
        for rule, k, amount in [("a", "1", 2), ("a", "2", 4), ("b", "1", 9)]
    ]
    blocking = Experiment("small", points).figure("blocking")
    assert (blocking("a").mean, blocking("a", "2").mean) == (3, 4)
    assert (blocking("a") - blocking("b")).sources == {"small"}
    with pytest.raises(LookupError):
        blocking("b", "2")


@pytest.mark.parametrize(("mean", "seeds"), [(9, 3), (1.5, 7), (0, pilot.MOST)])
def test_pilot_asks_for_more_seeds_the_nearer_a_figure_is_to_an_edge(mean, seeds):
    claim = Claim("", "", series(mean - 1, mean, mean + 1), "", POSITIVE)
    assert pilot.seeds_needed(claim) == seeds


def test_long_form_lengthens_only_the_runs_whose_length_a_paper_states():
    longer = {name.partition("-")[0] for name in SWEEPS if lengths(name)}
    assert (longer, lengths("jia-torus-savings")) == ({"jia", "caching"}, {})


def test_close_claims_are_left_to_sweeps_on_seeds_of_their_own():
    fresh = [
        name for name in SWEEPS if "\nseed: 2001" in (sizing.FOLDER / f"{name}.yaml").read_text()
    ]
    assert fresh == sorted(CLOSE)


def test_tables_are_replaced_and_the_prose_is_kept():
    text = "Before\n<!-- Jia -->\nold\n<!-- end -->\nAfter\n"
    assert tables.fill(text, {"Jia": "new\n"}) == text.replace("old", "new")


def test_claim_whose_sweep_was_not_played_keeps_its_figure_and_its_verdict(tmp_path):
    def claims(first, second):
        said = [Claim("a", "", first, "", POSITIVE), Claim("b", "", second, "", POSITIVE)]
        return tables.claims_table(said)

    def page(table):
        return f"<!-- Jia -->\n{table}<!-- end -->\n"

    good, bad = series(5, 5.1, 5.2), series(-5, -5.1, -5.2)
    unplayed = read_sweep(tmp_path).figure("blocking")("any") / good
    filled = tables.fill(page(claims(bad, bad)), {"Jia": claims(good, unplayed)})
    assert filled == page(claims(good, bad))
    assert "| All | 1 | 1 | 0 | 0 |" in tables.verdicts_table(tables.tables_of(filled))
    with pytest.raises(ValueError, match="no figure for 'b'"):
        tables.fill(filled.replace("| b |", "| c |"), {"Jia": claims(good, unplayed)})


def test_random_network_has_the_share_of_all_links_that_the_paper_gives():
    assert len({link.between for link in extremal.random_network(20, 0.3, 1).links}) == 57


def test_even_traffic_is_shared_among_the_shortest_routes():
    ring = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]
    assert sizing.even_loads(ring) == dict.fromkeys(ring, 4)
    assert sizing.even_loads(ring[:3]) == dict(zip(ring, (6, 8, 6), strict=False))


@pytest.mark.parametrize("name", sizing.SOURCES)
def test_sized_topology_is_what_the_script_writes(name):
    assert (sizing.FOLDER / name).read_text() == sizing.sized(sizing.SOURCES[name])
