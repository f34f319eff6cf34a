from heapq import heappop, heappush
from random import Random

import pytest

from routerd.runtime.virtual.events import Events
from routerd.units import NEVER


@pytest.mark.parametrize("jitter", [0, 3])
@pytest.mark.parametrize("seed", range(3))
def test_messages_arrive_by_time_and_then_in_the_order_of_their_sending(seed, jitter):
    rng, events, oracle, now = Random(seed), Events(12), [], 0
    delays = [rng.randint(1, 9) for _ in range(12)]
    for serial in range(4_000):
        if rng.random() < (0.8 if serial % 1_000 < 400 else 0.25):
            link = rng.randrange(12)
            time = now + delays[link] + rng.randint(0, jitter)
            events.schedule(time, link, serial)
            heappush(oracle, (time, serial, link))
        elif oracle:
            assert (events.take(oracle[0][0] - 1), events.target) == (None, -1)
            message, now = events.take(NEVER), events.now
            assert (now, message, events.target) == heappop(oracle)
        assert len(events) == len(oracle)
