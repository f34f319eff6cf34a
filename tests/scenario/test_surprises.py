import pytest

from routerd.routing.catalog import OPTIONS

BY_METRIC = {"cspf", "extremal"}


def line(first, second):
    return f"topology: {{links: [{{between: [A, B], {first}}}, {{between: [B, C], {second}}}]}}"


@pytest.mark.parametrize("algorithm", sorted(OPTIONS))
def test_algorithm_that_counts_hops_says_that_it_ignores_metrics(load, algorithm):
    notes = load(line("metric: 5", "metric: 7"), {"routing.algorithm": algorithm}).notes
    said = [note for note in notes if f"{algorithm} counts hops and ignores them" in note]
    assert len(said) == (algorithm not in BY_METRIC)


def test_metrics_that_are_all_the_same_get_no_note(load):
    assert load(line("metric: 5", "metric: 5")).notes == ()


def test_metric_that_differs_by_direction_gets_the_note(load):
    [note] = load(line("metric: 5", "metric: [5, 9]")).notes
    assert "metrics differ" in note


@pytest.mark.parametrize(
    ("expect", "noted"),
    [
        ("link: [Oslo, Bern], reserved: 0, within: 1.5s", True),
        ("link: [Oslo, Bern], reserved: 0, within: 1s", False),
        ("converged: true, within: 5s", False),
    ],
)
def test_window_past_the_end_gets_a_note_unless_it_is_for_convergence(load, expect, noted):
    notes = load(f"duration: 10s\nevents: [{{at: 9s, expect: {{{expect}}}}}]").notes
    assert ["past the end of the run at 10s" in note for note in notes] == [True] * noted
