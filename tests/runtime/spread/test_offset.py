from random import Random

from routerd.runtime.spread.offset import Bounds
from routerd.units import MILLISECOND, SECOND

MICROSECOND = 1_000


def reading(rng, offset, slowest):
    """Each way takes 50 µs at least."""
    there, back = (rng.randint(50 * MICROSECOND, slowest) for _ in range(2))
    return Bounds.of_reading(0, there + offset, there + back)


def test_quickest_way_out_and_quickest_way_back_give_the_offset():
    readings = [Bounds.of_reading(0, 1_010, 900), Bounds.of_reading(1_000, 2_700, 1_710)]
    assert Bounds.of_all(readings).first_offset() == 1_000


def test_worker_on_the_labs_own_clock_is_exact_and_stays_so():
    rng = Random(1)
    readings = [reading(rng, 0, SECOND) for _ in range(100)]
    assert Bounds.of_all(readings).first_offset() == 0
    assert {each.corrected(0) for each in readings} == {0}


def test_drift_is_followed_either_way_and_a_slow_answer_does_no_harm():
    for drift in (100 * MICROSECOND, -100 * MICROSECOND):  # a second, as of a poor crystal
        rng, offset = Random(2), 0
        for second in range(3_600):
            slowest = SECOND if second % 2 else 100 * MICROSECOND
            offset = reading(rng, second * drift, slowest).corrected(offset)
            assert abs(offset - second * drift) <= 200 * MICROSECOND


def test_clock_that_jumps_is_followed_in_steps():
    assert Bounds(SECOND, SECOND).corrected(0) == 10 * MILLISECOND
    assert Bounds(-SECOND, -SECOND).corrected(0) == -10 * MILLISECOND
