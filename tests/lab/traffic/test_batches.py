from random import Random

from routerd.lab.traffic.batches import Instants, rounded


def test_draws_are_rounded_as_round_does_within_the_bounds():
    rng = Random(1)
    draws = [
        0.5,
        1.5,
        2.5,
        2.0**52 - 0.5,
        2**53 + 1,
        *(2 ** rng.uniform(0, 59) for _ in range(999)),
    ]
    assert rounded(draws, 0) == list(map(round, draws))
    assert rounded([0.2, 1e30, float("inf")], 1) == [1, 2**60, 2**60]


def test_times_are_the_same_however_they_are_batched_and_end_before_the_stop():
    whole, parts = (Instants(Random(1).random, 100.0, 5, 10**9) for _ in range(2))
    times = whole.take(1_000)
    assert [time for _ in range(100) for time in parts.take(7)] == times
    assert 70 < len(times) < 130
    assert 5 <= times[0] < times[-1] < 10**9


def test_rate_so_low_that_the_first_gap_passes_every_clock_gives_no_time():
    assert Instants(Random(1).random, 1e-300, 0, 10**9).take(5) == []
