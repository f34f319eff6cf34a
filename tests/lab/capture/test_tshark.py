"""What tshark reads in a capture is what the run's other files say."""

from collections import Counter, defaultdict
from ipaddress import IPv4Address
from itertools import pairwise

import pytest

import routerd
from routerd.results.logs import Logs
from tests import tshark
from tests.daemons import ODD_NAMES
from tests.tshark import PATH, PATH_ERR, PATH_TEAR, RESV

STREAM = {"rate": "8/s", "bandwidth": {"uniform": ["5Mbps", "30Mbps"]}, "hold": "2s"}
RESIZED = 8_000_000
BUSY = {
    "topology": {
        "links": [
            {"between": ["A", "B"], "colors": ["red"]},
            {"between": ["A", "B"], "capacity": ["45Mbps", "60Mbps"], "metric": 2},
            {"between": ["B", "C"], "colors": ["blue"]},
            {"between": ["C", "D"], "colors": ["blue"]},
            {"between": ["D", "E"]},
            {"between": ["E", "A"]},
        ]
    },
    "link_defaults": {"capacity": "100Mbps"},
    "duration": "5s",
    "flooding": {"period": "2s", "trigger": "off"},
    "routing": {"algorithm": "cspf"},
    "tunnels": [
        {
            "id": "t",
            "from": "B",
            "to": "D",
            "bandwidth": "5Mbps",
            "priority": {"setup": 1, "hold": 0},
            "exclude": ["red"],
            "include_all": ["blue"],
        }
    ],
    "traffic": [STREAM, STREAM | {"priority": 3}],
    "events": [
        {"at": "1s", "resize": {"call": "t", "bandwidth": RESIZED}},
        {"at": "2s", "link_down": ["E", "A"]},
        {"at": "2.5s", "link_up": ["E", "A"]},
        {"at": "3s", "kill": "E"},
        {"at": "3.5s", "restart": "E"},
        {"at": "4.9s", "link_down": ["A", "B", 2]},
    ],
}
SIGNAL = {
    "at": "frame.time_epoch",
    "link": "frame.interface_name",
    "kind": "rsvp.msg",
    "sender": "rsvp.sender.ip",
    "destination": "rsvp.session.ip",
    "tunnel": "rsvp.session.tunnel_id",
    "lsp": "rsvp.sender.lsp_id",
    "name": "rsvp.session_attribute.name",
    "priority": "rsvp.session_attribute.setup_priority",
    "hold_priority": "rsvp.session_attribute.hold_priority",
    "exclude": "rsvp.session_attribute.exclude_any",
    "include_any": "rsvp.session_attribute.include_any",
    "include_all": "rsvp.session_attribute.include_all",
    "asked": "rsvp.tspec.token_bucket_rate",
    "burst": "rsvp.tspec.token_bucket_size",
    "granted": "rsvp.flowspec.token_bucket_rate",
    "guaranteed": "rsvp.flowspec.rate",
    "hops": "rsvp.ero_rro_subobjects.ipv4_hop",
    "code": "rsvp.error.error_code",
    "value": "rsvp.error_value",
    "finder": "rsvp.error.error_node_ipv4",
    "interface": "rsvp.ifid_tlv.ipv4_address",
    "comment": "frame.comment",
}
MESSAGES = {
    (PATH, "", ""): "setup",
    (RESV, "", ""): "confirm",
    (PATH_TEAR, "", ""): "release",
    (PATH_ERR, "1", "2"): "crankback",
    (PATH_ERR, "24", "5"): "broken",
    (PATH_ERR, "2", "5"): "preempted",
}


class Captured:
    """A run. Each of its signals gets the call that its session's Path names."""

    def __init__(self, scenario, folder):
        self.result = routerd.run(scenario, "virtual", out=folder, capture=True)
        self.file = folder / "capture.pcapng"
        self.log = list(Logs(folder).events())
        self.names = tshark.names(self.file)
        self.signals = tshark.read(self.file, "rsvp", **SIGNAL)
        calls = {}
        for signal in self.signals:
            session = (signal["sender"], signal["destination"], signal["tunnel"])
            signal["call"] = calls.setdefault(session, signal["name"])
            signal["message"] = MESSAGES[signal["kind"], signal["code"], signal["value"]]

    def route(self, signal):
        hops = (signal["sender"], *signal["hops"].split(","))
        return [self.names[address] for address in hops]

    def events(self, kind):
        return [event for event in self.log if event.event == kind]


def is_near(rate, bandwidth):
    """tshark prints six digits of the bytes a second."""
    return 8 * float(rate) == pytest.approx(bandwidth, rel=6e-6)


@pytest.fixture(scope="module")
def busy(tmp_path_factory):
    return Captured(BUSY, tmp_path_factory.mktemp("busy"))


def test_nothing_is_malformed_and_routes_show_under_the_routers_names(busy):
    text = tshark.assert_well_formed(busy.file)
    for words in ("Src: B (198.18.0.2)", "IPv4 hop: D (198.19.0.9)", "Dynamic Hostname: E"):
        assert words in text


def test_each_signal_of_the_logs_is_a_packet_at_its_time_and_on_its_link(busy):
    def ends(link):
        pair, _, ordinal = link.partition("#")
        return frozenset(pair.replace("<", "").split("->")), ordinal

    sent = Counter((e.t, ends(e.link), e.message, e.call, e.attempt) for e in busy.events("send"))
    assert sent == Counter(
        (float(s["at"]), ends(s["link"]), s["message"], s["call"], int(s["lsp"]))
        for s in busy.signals
    )
    assert {message for _, _, message, _, _ in sent} == set(MESSAGES.values())
    assert any(ordinal for _, (_, ordinal), *_ in sent)


def test_routes_bandwidths_and_priorities_are_those_of_calls_csv(busy):
    paths, resvs = {}, {}
    for signal in busy.signals:
        if signal["kind"] == PATH:
            paths.setdefault((signal["call"], signal["lsp"]), signal)  # as the source sent it
        elif signal["kind"] == RESV:
            resvs[signal["call"]] = signal  # as the source last got it
    carried = [call for call in busy.result.calls if call["state"] in ("up", "released")]
    assert len(carried) > 20
    assert {call["priority"] for call in carried} == {1, 3, 7}
    for call in carried:
        resv = resvs[call["id"]]
        path = paths[call["id"], resv["lsp"]]
        assert busy.route(path) == busy.route(resv) == call["route"].split(" > ")
        assert is_near(path["asked"], RESIZED if call["id"] == "t" else call["bandwidth"])
        assert is_near(resv["granted"], call["reserved"])
        assert (int(path["priority"]), int(path["lsp"])) == (call["priority"], call["attempts"])


@pytest.mark.parametrize(
    ("message", "event"), [("crankback", "crankback"), ("preempted", "preempt")]
)
def test_path_err_names_the_link_and_the_router_at_fault(busy, message, event):
    logged = {(e.call, e.router, e.link.partition("#")[0]) for e in busy.events(event)}
    errors = [signal for signal in busy.signals if signal["message"] == message]
    assert errors
    for error in errors:
        near = IPv4Address(error["interface"])
        link = f"{busy.names[str(near)]}->{busy.names[str(IPv4Address(int(near) ^ 1))]}"
        assert (error["call"], busy.names[error["finder"]], link) in logged
        assert link.startswith(busy.names[error["finder"]])


def test_resize_makes_a_new_lsp_of_the_same_session_before_it_breaks_the_old(busy):
    first_hop = [s for s in busy.signals if s["call"] == "t" and s["link"] == "B<->C"]
    assert [(s["message"], s["lsp"], s["asked"]) for s in first_hop] == [
        ("setup", "1", "625000"),
        ("confirm", "1", ""),
        ("setup", "2", "1e+06"),
        ("confirm", "2", ""),
        ("release", "1", "625000"),
    ]
    terms = ("hold_priority", "exclude", "include_any", "include_all")
    assert [int(first_hop[0][term], 0) for term in terms] == [0, 0b10, 0, 0b01]


def test_each_advertisement_is_a_newer_lsa_even_after_a_restart(busy):
    fields = {"age": "ospf.lsa.age", "number": "ospf.lsa.seqnum", "left": "ospf.mpls.pri"}
    versions = defaultdict(dict)
    for lsa in tshark.read(busy.file, "ospf.msg.lsupdate", near="ospf.mpls.local_addr", **fields):
        versions[lsa["near"]].setdefault(int(lsa["number"].split(",")[0], 0), lsa)
    for near, label in (("198.19.0.4", "A->B#2"), ("198.19.0.7", "C->B"), ("198.19.0.12", "E->A")):
        said = [event for event in busy.events("advertise") if event.link == label]
        assert all(old < new for old, new in pairwise(versions[near]))
        for lsa, event in zip(versions[near].values(), said, strict=True):
            assert is_near(lsa["left"].split(",")[7], event.available)
            assert (lsa["age"] == "3600") == (event.up is False)


def test_odd_and_long_names_and_a_guaranteed_rate_are_read_back(tmp_path):
    routers = [*ODD_NAMES, "東京" * 100, "a" + "é" * 199]
    ids = ["Zürich\n→", "é" * 200, "x" * 200]
    call = {"from": routers[0], "to": routers[-1], "bandwidth": "1Mbps"}
    bounded = {"id": "bounded", "burst": "10KB", "max_delay": "40ms"}
    calls = [*({"id": name} for name in ids), bounded]
    scenario = {
        "topology": {"links": [{"between": list(pair)} for pair in pairwise(routers)]},
        "routing": {"algorithm": "ibf"},
        "events": [{"at": 0, "call": call | own} for own in calls],
    }
    run = Captured(scenario, tmp_path)
    tshark.assert_well_formed(run.file)
    paths = [signal for signal in run.signals if signal["kind"] == PATH][:4]
    assert [path["name"] for path in paths] == [
        r"Z\xfcrich\n\u2192",
        (r"\xe9" * 200)[:255],
        "x" * 200,
        "bounded",
    ]
    assert paths[1]["comment"].startswith(f"setup {ids[1]} on New York->Zürich, route New York >")
    assert run.route(paths[0]) == [
        *ODD_NAMES[:6],
        *("x" * 59 + "...7", "x" * 59 + "...8", "$HOME", r'say "${no}"\nmore: text', "10"),
        *("東京" * 9 + "東...12", "a" + "é" * 28 + "...13"),
    ]
    reserved = run.result.calls[3]["reserved"]
    assert reserved > 1_000_000
    assert (is_near(run.signals[-1]["guaranteed"], reserved), paths[3]["burst"]) == (True, "10000")
