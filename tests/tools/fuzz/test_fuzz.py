"""Quick, seeded versions of the fuzzers. The targets hold the assertions."""

from hypothesis import given, settings
from hypothesis import strategies as st

from tools.fuzz import targets

quick = settings(max_examples=200, derandomize=True, deadline=None, database=None)


@quick
@given(st.binary(max_size=200))
def test_any_bytes_are_harmless(data):
    targets.datagrams(data)


@quick
@given(
    st.sampled_from(targets.examples()),
    st.integers(0, 80),
    st.integers(0, 3),
    st.binary(max_size=3),
)
def test_a_damaged_message_is_harmless(body, place, removed, added):
    place %= len(body)
    targets.datagrams(body[:place] + added + body[place + removed :])


@quick
@given(st.randoms(use_true_random=True))
def test_well_typed_lies_are_harmless(rng):
    targets.messages(rng.choice)
