from itertools import pairwise
from random import Random

import pytest

from routerd.router.journal import Counters
from routerd.router.neighbors.channel import WIDE_WINDOW, WINDOW, ReliableChannel
from routerd.router.neighbors.outbox import Outbox
from routerd.router.timers import Timers
from routerd.units import MILLISECOND
from routerd.wire.codec import BUDGET, Codec, Packer, unpacked
from routerd.wire.messages import Advertisement, Release


class End:
    def __init__(self):
        self.outbox, self.timers, self.received = Outbox(), Timers(), []
        self.channel = ReliableChannel(
            0, self.outbox, Counters(), self.timers, {}, Packer(), MILLISECOND
        )
        self.channel.open(1, 1)

    def segments(self, now):
        self.timers.fire(now)
        self.channel.transmit(now)
        sent = [unpacked(segment) for _, segment in self.outbox]
        self.outbox.clear()
        return sent


def advertisement(link, sequence, name="A"):
    return Advertisement(link, sequence, 1, True, 5, None, 0, 1, name, "B", 1, 10, 0, 1.0)


@pytest.mark.parametrize("seed", range(5))
def test_messages_arrive_once_and_in_order_despite_loss_copies_and_overtaking(seed):
    rng, near, far = Random(seed), End(), End()
    sent = [Release(f"call-{number}", 1) for number in range(300)]
    flying = []
    for step in range(20_000):
        now = step * MILLISECOND
        if step < len(sent):
            near.channel.signal(sent[step])
        for one, other in ((near, far), (far, near)):
            for segment in one.segments(now):
                copies = rng.choice([0, 1, 1, 2])
                flying += [(step + rng.randint(1, 20), other, segment) for _ in range(copies)]
        for _, end, segment in [each for each in flying if each[0] == step]:
            end.received += end.channel.accept(now, segment)
        flying = [each for each in flying if each[0] > step]
        if step > len(sent) and not near.channel.backlog:
            break
    assert far.received == sent
    assert near.channel.backlog == 0


def test_no_more_than_a_window_is_unacknowledged():
    end = End()
    for link in range(10_000):
        end.channel.advertise(advertisement(link, 1))
    assert len(end.segments(0)) == WINDOW
    assert end.segments(1) == []


def test_queued_advertisement_gives_way_to_a_newer_one():
    end = End()
    for sequence in range(1, 100):
        end.channel.advertise(advertisement(4, sequence))
    [segment] = end.segments(0)
    assert segment.messages == (advertisement(4, 99),)


@pytest.mark.parametrize("name", ["A", "Zürich" * 30])
def test_batches_fill_but_fit_the_datagram_budget(name):
    end, codec = End(), Codec(b"key", 2**41, [0])
    for link in range(10_000):
        end.channel.advertise(advertisement(link, 2**40, name))
    sizes = [len(codec.seal(0, segment)) for segment in end.segments(0)]
    assert BUDGET * 0.7 < min(sizes) <= max(sizes) <= BUDGET


def test_retransmissions_back_off():
    end = End()
    end.channel.signal(Release("call", 1))
    times = [step for step in range(1000) if end.segments(step * MILLISECOND)]
    gaps = [later - earlier for earlier, later in pairwise(times)]
    assert gaps == sorted(gaps)
    assert gaps[-1] > 8 * gaps[0]


def signal_each_step(end, steps, now=0):
    sent = []
    for number in range(steps):
        end.channel.signal(Release(f"call-{number}", 1))
        sent += end.segments(now)
    return sent


def test_signals_wait_only_for_the_wide_window():
    assert len(signal_each_step(End(), WIDE_WINDOW + 5)) == WIDE_WINDOW


def test_signal_does_not_wait_behind_a_flood():
    end = End()
    for link in range(1_000):
        end.channel.advertise(advertisement(link, 1))
    end.segments(0)
    assert signal_each_step(end, 1)[-1].messages[-1] == Release("call-0", 1)


def test_neighbour_that_is_overdue_is_sent_no_more_than_a_window():
    end = End()
    signal_each_step(end, 1)
    numbers = {segment.number for segment in signal_each_step(end, 100, 50 * MILLISECOND)}
    assert numbers == set(range(WINDOW))


@pytest.mark.parametrize(("is_lost", "sent_after"), [(True, WINDOW), (False, 100)])
def test_window_narrows_after_a_loss_but_not_after_a_late_answer(is_lost, sent_after):
    near, far, later = End(), End(), 50 * MILLISECOND

    def deliver(segments, now):
        for segment in segments:
            far.channel.accept(now, segment)
        for answer in far.segments(now):
            near.channel.accept(now, answer)

    sent = signal_each_step(near, 2)
    deliver(sent[1:] if is_lost else [], 0)
    deliver([*near.segments(later), *sent], later)
    assert near.channel.backlog == 0
    assert len(signal_each_step(near, 100, later)) == sent_after
