import pytest
from msgspec import json

from routerd.router.journal import LogEvent
from routerd.topology.numbering import Numbering
from routerd.view import tail
from tests.playing import scenario_of


@pytest.fixture
def followed(tmp_path):
    (tmp_path / "logs").mkdir()
    return tail.Tail(tmp_path, Numbering(scenario_of("topology: line:2").topology))


def log(folder, router, *events, cut=0):
    lines = json.Encoder().encode_lines(LogEvent(t, router, kind, **f) for t, kind, f in events)
    with (folder / f"logs/{router}.jsonl").open("ab") as file:
        file.write(lines[: len(lines) - cut])


def test_each_line_is_told_once_and_only_when_it_is_whole(tmp_path, followed):
    send = {"call": "c", "message": "setup", "to": "r1", "link": "r0->r1"}
    log(tmp_path, "r0", (2, "send", send), (3, "start", {}), cut=1)
    followed.read([])
    rows, sent = followed.since(0, ready_at=0.5)
    assert ([row.t for row in rows], sent) == ([1.5], [tail.Sent(1.5, 0, "setup", "c")])
    with (tmp_path / "logs/r0.jsonl").open("a") as file:
        file.write("\n")
    followed.read([])
    assert [row.event for row in followed.since(1, ready_at=0.5)[0]] == ["start"]


def test_call_has_no_ladder_if_a_gap_may_have_taken_part_of_it(tmp_path, followed, monkeypatch):
    monkeypatch.setattr(tail, "_MOST_BYTES", 0)
    log(tmp_path, "r0", (1, "call_placed", {"call": "old"}), (999, "call_placed", {"call": "new"}))
    log(tmp_path, "r1", *((t, "send", {"call": "old"}) for t in range(2, 900)))
    followed.read([])
    assert followed.serial < 500
    assert (followed.events_of("old"), len(followed.events_of("new"))) == ([], 1)
