"""What a page keeps of a run that does not fit, and what it works out from the logs."""

from collections import Counter

from routerd.lab.measures import sampler as sampling
from routerd.report.page import calls, frames, log
from routerd.report.page.selection import Selection
from tests.report.folders import lines, page_data, run, samples, table

BUSY = {
    "topology": "torus:3x3",
    "duration": "3s",
    "adjacency": {"hello": "100ms", "dead": "400ms"},
    "traffic": [{"rate": "150/s", "bandwidth": "25Mbps", "hold": {"exponential": "1s"}}],
    "events": [
        {"at": "1s", "kill": "r4"},
        {"at": "2s", "restart": "r4"},
        {"at": "2.5s", "call": {"id": "mine", "from": "r0", "to": "r1", "bandwidth": "1kbps"}},
    ],
}


def attempts(folder, call):
    data, _ = page_data(folder)
    links = [link["link"] for link in table(folder / "links.csv")]
    story = data["stories"][[row[0] for row in data["calls"]].index(call)]
    return [([links[k] for k in each["links"]], each["outcome"]) for each in story["attempts"]]


def test_a_rare_kind_is_kept_whole_and_a_common_one_is_spread_over_the_stream():
    selection = Selection(100)
    for number in range(100_000):
        selection.offer("rare" if number % 10_000 == 7 else "common", number)
    chosen = selection.chosen()
    assert Counter(kind for kind, _ in chosen) == {"rare": 10, "common": 90}
    assert [number for _, number in chosen] == sorted(number for _, number in chosen)
    tenths = Counter(number // 10_000 for kind, number in chosen if kind == "common")
    assert all(8 <= tenths[tenth] <= 10 for tenth in range(10))


def test_a_page_that_is_full_keeps_what_is_rare_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(calls, "_MOST_CALLS", 120)
    monkeypatch.setattr(log, "_MOST_LINES", 900)
    monkeypatch.setattr(frames, "_MOST_BYTES", 50_000)
    data, text = page_data(run(tmp_path, BUSY))
    rows, events = table(tmp_path / "calls.csv"), lines(*tmp_path.glob("logs/*.jsonl"))
    kept = {call[0] for call in data["calls"]}
    assert {"mine", *(row["id"] for row in rows if row["state"] == "dropped")} <= kept
    assert sum(data["arrivals"]["offered"]) == len(rows)
    assert f"120 of the {len(rows):,} calls" in text
    assert f"900 of {len(events):,} lines" in text
    assert sum(line[2] == "neighbor_down" for line in data["log"]) == 4
    times = [frame["t"] for frame in data["frames"]]
    assert {0, 1, 2, 3} <= set(times)
    assert f"{len(times)} of the {len(samples(tmp_path))} samples" in text


def test_debug_logs_give_the_beliefs_that_sampling_would_have(tmp_path, monkeypatch):
    sampled = samples(run(tmp_path / "all", BUSY))
    monkeypatch.setattr(sampling, "_MOST_BELIEFS", 1)
    _, text = page_data(run(tmp_path / "info", BUSY))
    assert "Beliefs are known for 2 of 9 routers" in text
    data, _ = page_data(run(tmp_path / "debug", BUSY, {"log": "debug"}))

    def beliefs(sample):
        told = {str(link): belief for link, belief in enumerate(sample["advertised"])}
        return {router: told | own for router, own in sample["beliefs"].items()}

    assert list(map(beliefs, data["frames"])) == list(map(beliefs, sampled))


def test_a_local_repair_is_shown_as_a_route_of_its_own(tmp_path):
    assert attempts(run(tmp_path, "local-repair"), "video") == [
        (["A->C", "C->D", "D->G"], "repaired at C"),
        (["A->C", "C->E", "E->F", "F->G"], "up"),
    ]


def test_an_attempt_names_the_one_of_two_parallel_links_that_it_took(tmp_path):
    links = [{"between": ["A", "B"], "capacity": capacity} for capacity in ("5Mbps", "50Mbps")]
    call = {"id": "c", "from": "A", "to": "B", "bandwidth": "1Mbps"}
    events = [{"at": 0, "call": call}, {"at": 1, "link_down": ["A", "B", 2]}]
    assert attempts(run(tmp_path, {"topology": {"links": links}, "events": events}), "c") == [
        (["A->B#2"], "up until A->B#2 failed"),
        (["A->B"], "up"),
    ]


def test_without_logs_a_route_is_read_even_if_names_hold_its_separator(tmp_path):
    links = [{"between": pair} for pair in (["A", "B"], ["A", "B > C"], ["B > C", "D"])]
    events = [{"at": 0, "call": {"id": "c", "from": "A", "to": "D", "bandwidth": "1Mbps"}}]
    run(tmp_path, {"topology": {"links": links}, "events": events, "log": "off"})
    assert attempts(tmp_path, "c") == [(["A->B > C", "B > C->D"], "last route")]


def test_of_many_calls_the_first_trouble_of_each_kind_is_told_and_named_calls_in_full(tmp_path):
    data, _ = page_data(run(tmp_path, BUSY))
    listed = [moment for moment in data["moments"] if moment["is_listed"]]
    events = sorted(lines(*tmp_path.glob("logs/*.jsonl")), key=lambda event: event["t"])
    firsts = {
        next(e["call"] for e in events if e["event"] == kind)
        for kind in ("crankback", "call_blocked", "call_dropped")
    }
    assert {moment["call"] for moment in listed} == {None, "mine", *firsts}
    assert [moment["text"] for moment in listed if moment["call"] in (None, "mine")][:3] == [
        "The router r4 is killed.",
        "The router r4 starts again.",
        "r0 places mine: 1kbps to r1.",
    ]
