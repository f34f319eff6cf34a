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


def test_ring_keeps_its_order_as_it_grows_and_shrinks_again():
    ring, taken = Fifo(), []
    for number in range(30_000):
        ring.push(number, number, 0, number)
        taken += [ring.pop() for _ in range(min(ring.size, 0 if number < 9_000 else 2))]
    assert (taken, ring.size) == (list(range(30_000)), 0)


def test_heap_tells_its_times_and_the_last_that_has_come():
    heap, times = Heap(), [50, 10, 40, 20, 30, 20, 90]
    for serial, time in enumerate(times):
        heap.push(time, serial, 0, None)
    assert heap.times() == set(times)
    assert [heap.last_by(time) for time in (9, 10, 45, 99)] == [0, 10, 40, 90]
