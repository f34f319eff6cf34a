from random import Random

import pytest
from msgspec import msgpack
from msgspec.structs import replace

from routerd.lab.configs import router_configs
from routerd.router.journal import Counters
from routerd.router.link_state.database import Database
from routerd.router.neighbors.lanes import SLOW_WINDOW, Gaps, TwoLaneChannel
from routerd.router.neighbors.outbox import Outbox
from routerd.router.timers import Timers
from routerd.topology.numbering import Numbering
from routerd.units import MILLISECOND, SECOND
from routerd.wire.codec import BUDGET, LOOPBACK_BUDGET, Codec, Packer, unpacked
from routerd.wire.messages import Advertisement, Bundle, LoadUpdate, Release, Segment, engineered
from tests.playing import play, scenario_of
from tools.fuzz.bench import MEGA, THEIR_SESSION, Bench

SIGNAL = Release("call", 1)
LATER = 100 * SECOND


class End:
    """One end of a link in a network of 1,024 routers."""

    def __init__(self, on_loopback=False):
        scenario = scenario_of("topology: line:2")
        config = router_configs(scenario, Numbering(scenario.topology))[0]
        self.gaps = Gaps(replace(config, router_count=1_024))
        self.database = Database(2, 20_000)
        self.outbox, self.timers, self.counters = Outbox(), Timers(), Counters()
        parts = 0, self.outbox, self.counters, self.timers, {}, Packer(on_loopback), MILLISECOND
        self.channel = TwoLaneChannel(self.database, self.gaps, *parts)
        self.channel.open(1, 1)

    def advertise(self, advertisement):
        self.database.install(advertisement)
        self.channel.advertise(advertisement)

    def advertise_load(self, advertisement, is_change):
        self.database.install(advertisement)
        self.channel.advertise_load(advertisement, is_change)

    def segments(self, now=LATER):
        self.timers.fire(now)
        self.channel.transmit(now)
        sent = [unpacked(segment) for _, segment in self.outbox]
        self.outbox.clear()
        return sent

    def messages(self, now=LATER):
        """What leaves now, all of which is acknowledged at once."""
        sent = self.segments(now)
        if sent:
            self.channel.accept(now, Segment(1, 1, 0, sent[-1].number + 1, ()))
        return [message for segment in sent for message in segment.messages]


def news(link, sequence=1, epoch=1):
    return Advertisement(link, sequence, epoch, True, 5, None, 0, 1, "A", "B", 1, 10, 0, 1.0)


def short(link, sequence=1):
    return LoadUpdate(link, sequence, 1, 5)


def test_change_of_load_is_about_a_third_as_long_as_an_advertisement():
    whole = replace(news(4_000, 100, 2**20), source_name="r1000", target_name="r1001")
    whole = replace(whole, capacity=10**9, available=10**8, delay=10**6)
    end, lengths = End(), []
    for send in (end.advertise, lambda each: end.advertise_load(each, True)):
        send(whole)
        end.channel.transmit(LATER)
        *_, (_, segment) = end.outbox
        [bundle] = msgpack.decode(segment.messages, type=list[Bundle])
        lengths.append(len(bundle.rows))
    assert lengths == [35, 11]
    assert end.messages() == [whole, LoadUpdate(4_000, 100, 2**20, 10**8)]


@pytest.mark.parametrize(
    "unusual",
    [
        replace(news(3), metric=0.5),
        replace(news(3), buffer=900),
        engineered(news(3), 9, (), ("red",), ()),
        engineered(news(3), 10, (8,) * 7, (), ()),
    ],
)
def test_advertisement_that_no_row_can_hold_travels_by_itself(unusual):
    end = End()
    end.advertise(unusual)
    end.advertise(news(4))
    assert end.messages() == [unusual, news(4)]
    end.advertise_load(unusual, True)
    unreserved = getattr(unusual, "unreserved", ())
    assert end.messages() == [LoadUpdate(3, 1, 1, 5, unusual.buffer, unreserved)]


@pytest.mark.parametrize(("on_loopback", "budget"), [(False, BUDGET), (True, LOOPBACK_BUDGET)])
@pytest.mark.parametrize("name", ["r1", "é" * 200])
def test_datagrams_of_a_flood_fill_the_budget_and_never_pass_it(name, on_loopback, budget):
    end, codec = End(on_loopback), Codec(b"key", 1, [0])
    flood = [replace(news(k), source_name=name, metric=k % 3 / 2) for k in range(0, 400, 2)]
    for each in flood:
        end.advertise(each)
    end.channel.signal(SIGNAL)
    end.channel.transmit(LATER)
    longest = max(len(codec.seal(0, segment, 2**60)) for _, segment in end.outbox)
    assert budget - 500 < longest <= budget
    *sent, last = end.messages()
    assert (sorted(sent, key=lambda each: each.link), last) == (flood, SIGNAL)


@pytest.mark.parametrize("wait", [0, 10 * MILLISECOND, 10 * SECOND])
def test_signal_and_topology_pass_a_backlog_that_nobody_acknowledges(wait):
    end = End()
    for link in range(20_000):
        end.advertise_load(news(link), True)
    assert len(end.segments()) == SLOW_WINDOW
    end.channel.signal(SIGNAL)
    end.advertise(news(19_999, 2, epoch=2))
    sent = [segment.messages for segment in end.segments(LATER + wait)[-2:]]
    assert sent == [(news(19_999, 2, epoch=2),), (SIGNAL,)]


def test_signal_passes_many_small_segments_of_load_whose_answer_is_overdue():
    end = End()
    for link in range(100):
        end.advertise_load(news(link), True)
        assert len(end.segments()) == 1
    end.channel.signal(SIGNAL)
    assert end.segments(LATER + SECOND)[-1].messages == (SIGNAL,)


def test_news_that_explains_a_signal_goes_before_it_in_one_datagram():
    end = End()
    end.advertise_load(news(3), True)
    end.channel.signal(SIGNAL)
    assert [segment.messages for segment in end.segments()] == [(short(3), SIGNAL)]


def test_update_never_overtakes_its_epoch():
    end = End()
    end.advertise(news(3))
    end.advertise_load(news(3, 2), True)
    assert end.messages() == [news(3, 2)]


def test_what_the_neighbor_has_said_is_neither_sent_nor_counted():
    end = End()
    end.advertise(news(1))
    for link in (2, 3):
        end.advertise_load(news(link), True)
    end.channel.withdraw(1)
    end.channel.withdraw(2)
    assert end.messages() == [short(3)]
    assert (end.counters.advertisement_messages, end.channel.backlog) == (1, 0)


def test_refreshes_wait_for_company_and_a_change_does_not_take_them_along():
    end = End()
    end.advertise_load(news(0), False)
    assert end.messages() == [short(0)]
    for link in (1, 2):
        end.advertise_load(news(link), False)
        assert end.messages(LATER + link) == []
    assert end.messages(LATER + 2 * SECOND) == [short(1), short(2)]
    end.advertise_load(news(3), False)
    end.advertise_load(news(4), True)
    assert end.messages(LATER + 2 * SECOND) == [short(4)]
    assert end.messages(LATER + 4 * SECOND) == [short(3)]


def test_refresh_that_waits_leaves_once_and_at_once_if_its_link_changes():
    end = End()
    end.advertise_load(news(0), False)
    end.messages()
    for sequence, is_change in enumerate((False, True, False), start=2):
        end.advertise_load(news(0, sequence), is_change)
    assert (end.messages(), end.channel.backlog) == ([short(0, 4)], 0)


def test_late_host_holds_changes_back_until_it_has_caught_up():
    end = End()
    for _ in range(20):
        end.gaps.on_wake(SECOND)
    for link in (0, 1):
        end.advertise_load(news(link), True)
        assert end.messages() == [short(0)][link:]
    end.channel.signal(SIGNAL)
    assert end.messages() == [SIGNAL]
    for _ in range(30):
        end.gaps.on_wake(0)
    assert end.messages() == [short(1)]


@pytest.mark.parametrize("seed", range(3))
def test_over_a_bad_link_signals_keep_their_order_and_the_newest_load_arrives(seed):
    rng, near, far = Random(seed), End(), End()
    signals, newest, heard, known, flying = [], {}, [], {}, []
    for step in range(20_000):
        now = step * MILLISECOND
        for _ in range(20 if step < 200 else 0):
            link = rng.randrange(200)
            epoch, sequence = newest.get(link, (0, 0))
            if is_topology := not epoch or rng.random() < 0.05:
                near.advertise(news(link, sequence + 1, epoch + 1))
            else:
                near.advertise_load(news(link, sequence + 1, epoch), rng.random() < 0.1)
            newest[link] = (epoch + is_topology, sequence + 1)
        if step < 200:
            signals.append(Release(str(step), 1))
            near.channel.signal(signals[-1])
        for one, other in ((near, far), (far, near)):
            arriving = [segment for segment in one.segments(now) if rng.random() > 0.2]
            flying += [(step + rng.randint(1, 9), other, segment) for segment in arriving]
        for _, end, segment in [each for each in flying if each[0] == step]:
            for message in end.channel.accept(now, segment):
                if isinstance(message, Release):
                    heard.append(message)
                    continue
                assert isinstance(message, Advertisement) or known[message.link][0] == message.epoch
                known[message.link] = (message.epoch, message.sequence)
        flying = [each for each in flying if each[0] > step]
        if step > 200 and not near.channel.backlog:
            break
    assert (heard, known) == (signals, newest)


def test_router_takes_an_update_only_of_the_epoch_that_it_holds():
    bench = Bench()
    available = bench.router.database.graph.available
    assert bench.say(0, bench.segment(0, LoadUpdate(6, 2, THEIR_SESSION, 3 * MEGA))) is None
    assert bench.say(0, bench.segment(0, LoadUpdate(6, 3, THEIR_SESSION + 1, MEGA))) is None
    assert available[6] == 3 * MEGA


@pytest.mark.parametrize(
    "update",
    [
        LoadUpdate(8, 2, THEIR_SESSION, MEGA),
        LoadUpdate(6, 0, THEIR_SESSION, MEGA),
        LoadUpdate(6, 2, THEIR_SESSION, 10 * MEGA + 1),
        LoadUpdate(6, 2, THEIR_SESSION, MEGA, None, (MEGA,) * 6),
        LoadUpdate(6, 2, THEIR_SESSION, 2 * MEGA, None, (MEGA,) * 7),
        LoadUpdate(6, 2, THEIR_SESSION, MEGA, None, (11 * MEGA,) * 7),
    ],
)
def test_update_that_is_out_of_range_is_dropped_and_counted(update):
    bench = Bench()
    assert bench.say(0, bench.segment(0, update)) == "range"


def test_update_that_does_not_fit_the_epoch_beside_it_is_ignored():
    bench, epoch = Bench(), THEIR_SESSION + 1
    whole = replace(bench.advertisement(6), epoch=epoch)
    bench.say(0, bench.segment(0, whole, LoadUpdate(6, 2, epoch, 11 * MEGA)))
    assert bench.router.database.advertisement(6) == whole


def test_priorities_reach_a_far_router_in_the_short_form():
    text = """
        topology: line:4
        link_defaults: {capacity: 10Mbps}
        flooding: {hold_down: 0}
        events:
          - {at: 0, call: {id: strong, from: r2, to: r3, bandwidth: 8Mbps, priority: 1}}
          - {at: 1s, call: {id: weak, from: r0, to: r3, bandwidth: 8Mbps, priority: 2}}
          - {at: 2s, call: {id: strongest, from: r0, to: r3, bandwidth: 8Mbps, priority: 0}}
    """
    calls = play(text, through_codec=True).calls
    assert (calls["weak"]["reason"], calls["strong"]["preempted"]) == ("routing", 1)
