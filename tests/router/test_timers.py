from routerd.router.timers import Timers
from routerd.units import NEVER


def test_actions_with_and_without_a_number_share_one_order_and_can_be_pruned():
    timers, fired = Timers(), []

    def note(now, what):
        fired.append((now, what))

    number = timers.number(note)
    timers.at(2, note, "b")
    timers.at_number(2, number, "c")
    timers.at_number(1, number, "a")
    timers.at_number(1, number, "unwanted")
    timers.at(1, note, "unwanted")
    timers.prune(note, lambda what: what != "unwanted")
    assert (len(timers), timers.earliest) == (3, 1)
    timers.fire(5)
    assert (fired, timers.earliest) == ([(5, "a"), (5, "b"), (5, "c")], NEVER)


def test_peek_shows_the_next_argument_only_of_a_numbered_action():
    timers = Timers()
    assert timers.peek() is None
    timers.at_number(2, timers.number(lambda now, what: None), "later")
    assert timers.peek() == "later"
    timers.at(1, lambda now, what: None, "sooner")
    assert timers.peek() is None
    timers.fire(1)
    assert timers.peek() == "later"
    timers.fire(2)
    assert timers.peek() is None
