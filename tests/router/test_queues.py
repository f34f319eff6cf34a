from heapq import heappop, heappush
from random import Random

import pytest

from routerd.router.queues import Fifo, Heap
from routerd.units import NEVER


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("kind", [Fifo, Heap])
def test_queue_gives_events_as_heapq_does(kind, seed):
    rng, queue, oracle = Random(seed), kind(), []
    for serial in range(3_000):
        if rng.random() < (0.7 if serial % 1_000 < 500 else 0.2):
            time = serial // 7 if kind is Fifo else rng.randrange(40)
            event = (time, serial, rng.randrange(99), f"message {serial}")
            queue.push(*event)
            heappush(oracle, event)
        elif oracle:
            assert (queue.time, queue.serial, queue.target, queue.peek()) == oracle[0]
            assert queue.pop() == heappop(oracle)[3]
        assert queue.size == len(oracle)
        assert oracle or queue.time == NEVER
