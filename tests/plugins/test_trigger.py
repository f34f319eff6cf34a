"""When a user's trigger is asked, and what comes of its answer."""

import routerd
from tests.plugins.samples import MINE, call, run

LINE = {"topology": {"links": [{"between": ["A", "B"], "capacity": "100Mbps"}]}, "duration": 9}
MBPS = 1_000_000


def asked(events, answer=True, **flooding):
    seen = []

    class Spy(routerd.Trigger):
        name = "spy"

        def fires(self, link):
            assert (link.name, link.capacity) == ("A->B", 100 * MBPS)
            seen.append((link.available // MBPS, link.advertised // MBPS, link.age))
            return answer

    keys = {"trigger": {"name": "spy"}, "period": "off", "hold_down": 0, **flooding}
    run(LINE, Spy, events=events, flooding=keys)
    return seen


def test_only_what_fires_is_advertised():
    def believed(at, rate):
        return {"at": at, "expect": {"link": ["A", "B"], "seen_by": "B", "available": rate}}

    events = [call(n, f"c{n}", "A", "B", "20Mbps") for n in (1, 3, 5)]
    events += [believed(2, "80Mbps"), believed(4, "80Mbps"), believed(6, "40Mbps")]
    trigger = {"name": "steps", "count": 2}
    assert run(LINE, MINE, events=events, flooding={"trigger": trigger}).summary["ok"]


def test_change_during_hold_down_is_judged_when_it_ends():
    seen = asked([call(n, f"c{n}", "A", "B", "10Mbps") for n in (1, 2, 3)], hold_down="4s")
    assert [each[:2] for each in seen] == [(90, 100), (80, 90), (70, 90)]
    assert [each[2] for each in seen[1:]] == [1, 4]


def test_floor_and_news_rule_changes_out_first():
    events = [call(1, "a", "A", "B", "1Mbps"), call(2, "b", "A", "B", "20Mbps", hold=1)]
    assert [each[:2] for each in asked(events, trigger_floor="5%", news="bad")] == [(79, 100)]


def test_preemption_is_news_though_the_total_stays():
    events = [call(1, "a", "A", "B", "100Mbps"), call(2, "b", "A", "B", "100Mbps", priority=3)]
    assert [each[:2] for each in asked(events, answer=False)][-1] == (0, 100)
    seen = []

    class Changed(routerd.Trigger):
        name = "changed"

        def fires(self, link):
            seen.append((link.available, link.advertised))
            return link.available != link.advertised

    run(LINE, Changed, events=events, flooding={"trigger": {"name": "changed"}, "hold_down": 0})
    assert seen[1:] == [(0, 0), (0, 100 * MBPS)]
