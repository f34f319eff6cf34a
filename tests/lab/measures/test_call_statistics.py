import routerd
from tests.playing import ROOT, command

NEVER_FITS = ROOT / "tests/faults/results/never-fits.yaml"
WARM = {
    "runtime": "virtual",
    "topology": "line:2",
    "duration": "20s",
    "warmup": "10s",
    "traffic": [{"rate": "5/s", "bandwidth": "20Mbps", "hold": "5s"}],
}


def test_calls_that_could_not_fit_the_empty_network_are_counted_and_named(tmp_path):
    result = routerd.run(NEVER_FITS, "virtual", {"topology": "ring:6"})
    too_large = [c for c in result.calls if c["bandwidth"] > 155e6 and not c["warmup"]]
    assert result.summary["never_fit"] == len(too_large) > 0
    done = command(
        "run", NEVER_FITS, "--runtime=virtual", "--set=topology=ring:6", "--out", tmp_path
    )
    assert f"{len(too_large):,} of the blocked calls could not fit even the empty" in done.stderr


def test_calls_that_load_blocks_are_not():
    summary = routerd.run(WARM).summary
    assert summary["blocking"] > 0 == summary["never_fit"]


def test_rows_after_the_warm_up_give_the_summary_s_blocking():
    result = routerd.run(WARM)
    counted = [call for call in result.calls if not call["warmup"]]
    assert len(counted) == result.summary["calls"]["requested"] < len(result.calls)
    assert (
        sum(c["state"] == "blocked" for c in counted) / len(counted) == result.summary["blocking"]
    )


def test_call_of_the_warm_up_that_is_dropped_after_it_is_shown_as_lost(tmp_path):
    events = "[{at: 0s, call: {from: A, to: B, bandwidth: 32Mbps}}, {at: 5s, link_down: [A, B]}]"
    text = f"{{topology: {{links: [{{between: [A, B]}}]}}, warmup: 1s, events: {events}}}"
    (tmp_path / "s.yaml").write_text(text)
    done = command("run", tmp_path / "s.yaml", "--runtime=virtual", "--out", tmp_path / "out")
    assert "1 call dropped (32Mbps)" in done.stdout
