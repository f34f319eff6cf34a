import pytest

from routerd.results.sweep.tables import PointFigures
from tools.papers import extremal, page
from tools.papers.claims import POSITIVE, Claim, Range, about
from tools.papers.evidence import Experiment, Series, least


def series(*amounts):
    return Series(dict(enumerate(amounts)))


@pytest.mark.parametrize(
    ("found", "wanted", "verdict", "is_undecided"),
    [
        (series(0.10, 0.11, 0.09), about(10), "reproduced", False),
        (series(0.05, 0.10, 0.15), about(10), "not reproduced", True),
        (series(0.20, 0.21, 0.19), about(10), "not reproduced", False),
        (series(0.10), about(10), "not reproduced", True),
        (series(0, 0, 0), POSITIVE, "not reproduced", False),
        (series(0, 0, 0), Range(0, 0), "reproduced", False),
        (series(1, 2, 3), None, "not testable from the text", False),
    ],
)
def test_claim_is_reproduced_only_if_its_whole_interval_is_in_range(
    found, wanted, verdict, is_undecided
):
    claim = Claim("", "", found, "%", wanted)
    assert (claim.verdict, claim.is_undecided) == (verdict, is_undecided)


def test_pairing_seeds_finds_a_small_difference_between_noisy_figures():
    one, other = series(1.1, 5.2, 9.15), series(1, 5, 9)
    assert Claim("", "", one - other, "", POSITIVE).verdict == "reproduced"
    assert least([one, series(2, 4)]) == series(1.1, 4)
    assert series(1, 2) / series(0, 4) == Series({1: 0.5})


def test_figure_is_the_mean_over_the_values_that_are_not_named():
    points = [
        PointFigures({"rule": rule, "k": k}, {"blocking": {0: amount}})
        for rule, k, amount in [("a", "1", 2), ("a", "2", 4), ("b", "1", 9)]
    ]
    blocking = Experiment(points).figure("blocking")
    assert (blocking("a"), blocking("a", "2")) == (series(3), series(4))
    with pytest.raises(LookupError):
        blocking("b", "2")


def test_tables_are_replaced_and_the_prose_is_kept():
    text = "Before\n<!-- Jia -->\nold\n<!-- end -->\nAfter\n"
    assert page.fill(text, {"Jia": "new\n"}) == text.replace("old", "new")


def test_random_network_has_the_share_of_all_links_that_the_paper_gives():
    assert len({link.between for link in extremal.random_network(20, 0.3, 1).links}) == 57
