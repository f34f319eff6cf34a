from routerd.results.sweep.figures import FIGURES


def test_farthest_calls_are_those_of_the_most_hops_that_have_a_route_at_all():
    read = FIGURES["blocking_farthest"].read
    by_hops = {"unreachable": {"blocking": 1.0}, "9": {"blocking": 0.1}, "10": {"blocking": 0.3}}
    assert read({"blocking_by_hops": by_hops}) == 0.3
    assert read({"blocking_by_hops": {}}) is None
