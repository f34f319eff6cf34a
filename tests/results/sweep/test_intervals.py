import pytest

from routerd.results.sweep.intervals import Estimate, critical_t, estimate


@pytest.mark.parametrize(
    ("freedom", "t"),
    [(1, 12.706), (2, 4.303), (3, 3.182), (4, 2.776), (9, 2.262), (30, 2.042), (1000, 1.962)],
)
def test_critical_values_are_those_of_students_table(freedom, t):
    assert critical_t(freedom) == pytest.approx(t, abs=5e-4)


def test_margin_is_t_times_the_standard_error():
    found = estimate([1, 2, 3, 4, 5])
    assert (found.mean, found.margin) == pytest.approx((3, 2.776 * 0.5**0.5), rel=1e-3)


def test_one_sample_gives_no_interval():
    assert estimate([0.25]) == Estimate(0.25, None)


def test_estimate_is_shown_to_three_digits():
    shown = [Estimate(12345.6, 78.9), Estimate(0.01234, 0.002), Estimate(0, 0), Estimate(2, None)]
    assert list(map(str, shown)) == ["12,346 ± 79", "0.0123 ± 0.0020", "0 ± 0", "2.00"]
