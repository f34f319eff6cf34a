"""Messages reach the recorder as a real-time lab may hear them: out of order, or never."""

import asyncio
import re
from typing import get_args

import pytest
from msgspec.structs import asdict

from routerd.lab.capture.recorder import Recorder
from routerd.router.neighbors.tap import Sent
from routerd.topology.numbering import Numbering
from routerd.wire.messages import Confirm, Hello, Release, Setup, Signal
from routerd.wire.request import MAX_HOPS, NO_TERMS, Request
from tests import tshark
from tests.playing import scenario_of


def recorder_of(topology, runtime="processes"):
    scenario = scenario_of(f"topology: '{topology}'", runtime=runtime)
    return Recorder(scenario, Numbering(scenario.topology))


def setup(call, route=(0,), attempt=1):
    return Setup(call, attempt, Request(len(route), 1_000), route, 1_000, 0, None, 0, ())


@pytest.mark.parametrize("kind", get_args(Signal))
async def test_every_kind_of_signal_is_written_under_its_plain_name(kind, tmp_path):
    first, recorder = setup("c"), recorder_of("line:2")
    values = asdict(first) | {"terms": NO_TERMS}
    signal = kind(*(values.get(field, 0) for field in kind.__struct_fields__))
    link = 0 if isinstance(signal, Setup | Release) else 1
    with recorder.writing(file := tmp_path / "file"):
        recorder.hear([Sent(1, 0, first), Sent(2, link, signal)])
    assert (
        tshark.comments(file)[1].split()[0] == re.findall("[A-Z][a-z]+", kind.__name__)[-1].lower()
    )


async def test_messages_of_one_time_are_written_with_the_cause_first(tmp_path):
    recorder = recorder_of("line:2")
    with recorder.writing(file := tmp_path / "file"):
        recorder.hear([Sent(5, 1, Confirm("c", 1, (0,), None), turn=8)])
        recorder.hear([Sent(5, 0, setup("c"), turn=7), Sent(5, 0, Release("c", 1), turn=9)])
    assert [said.split()[0] for said in tshark.comments(file)] == ["setup", "confirm", "release"]


async def test_idle_lab_writes_what_it_has_heard_and_a_late_message_ends_in_its_place(tmp_path):
    recorder = recorder_of("line:2")
    with recorder.writing(file := tmp_path / "file"):
        recorder.hear([Sent(2, 1, Confirm("c", 1, (0,), None)), Sent(3, 1, Hello(1, 1, False))])
        while not tshark.blocks(file):
            await asyncio.sleep(0.05)
        recorder.hear([Sent(1, 0, setup("c"))])
    assert [at for at, _ in tshark.blocks(file)] == [1, 2, 3]


async def test_signal_whose_set_up_is_never_reported_is_left_out_with_a_warning(tmp_path, caplog):
    recorder = recorder_of("line:2")
    with recorder.writing(file := tmp_path / "file"):
        recorder.hear([Sent(1, 0, Release("c", 1)), Sent(2, 0, setup("d"))])
    assert tshark.comments(file) == ["setup d on r0->r1, route r0 > r1"]
    assert "the capture lacks 1 signal" in caplog.text


async def test_longest_route_and_a_very_late_attempt_are_well_formed(tmp_path):
    recorder, route = recorder_of(f"line:{MAX_HOPS + 1}"), tuple(range(0, 2 * MAX_HOPS, 2))
    with recorder.writing(file := tmp_path / "file"):
        recorder.hear([Sent(1, 0, setup("c", route, 65_537))])
        recorder.hear([Sent(10**18, 1, Confirm("c", 65_537, route, None))])
    text = tshark.assert_well_formed(file)
    assert text.count(f"IPv4 hop: r{MAX_HOPS} ") == text.count("IPv4 hop: r1 ") == 2
    assert text.count("    LSP ID: 2\n") == 2
