"""Sweeps that gave wrong figures, and others of their kinds."""

import os
import shutil
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import pytest

import routerd
from routerd import digest
from routerd.report.page.write import write_report
from routerd.report.plots import Picture
from routerd.results.sweep.index import read_index
from routerd.results.sweep.tables import PointFigures
from tests.playing import command
from tests.sweeping import SMALL, plan, rows, scenario_file, sweep

INPUTS = Path(__file__).parent / "results"
OF_CALLS = ("blocking", "bandwidth_blocking", "bandwidth_acceptance", "utilisation_cv")
OF_ACCEPTED_CALLS = ("setup_time_mean", "setup_time_p99")


def test_run_with_no_call_is_left_out_of_means(tmp_path):
    sweep(plan(INPUTS / "sweep-zero.yaml", seeds=8), tmp_path)
    runs, [point] = rows(tmp_path / "runs.csv"), rows(tmp_path / "points.csv")
    idle = [run for run in runs if run["requested"] == "0"]
    assert len(idle) == 3
    for name in OF_CALLS + OF_ACCEPTED_CALLS:
        assert ({run[name] for run in idle}, point[f"{name}_runs"]) == ({""}, "5")
    assert float(point["setup_time_mean"]) == pytest.approx(0.002)
    assert (point["runs"], point["requested_runs"]) == ("8", "8")
    assert "2.00<small> ± 0.00 (5 runs)" in write_report(tmp_path).read_text()
    alone = routerd.run(INPUTS / "sweep-zero.yaml", "virtual", seed=int(idle[0]["seed"])).summary
    assert (alone["setup_time"]["mean"], alone["blocking"]) == (0.0, 0.0)


def test_run_that_blocks_every_call_has_no_set_up_time(tmp_path):
    sweep(plan(scenario_file(tmp_path), "traffic.0.bandwidth=1Gbps", seeds=1), tmp_path / "out")
    [run] = rows(tmp_path / "out/runs.csv")
    assert (run["blocking"], run["never_fit"]) == ("1.0", run["requested"])
    assert {run[name] for name in (*OF_ACCEPTED_CALLS, "restoration_time_max")} == {""}


def test_run_with_no_flow_has_no_throughput(tmp_path):
    source = scenario_file(tmp_path, text=SMALL + "  - {rate: 1/s, size: 1MB}\n")
    sweep(plan(source, "traffic.1.rate=0.0001/s,5/s", seeds=1), tmp_path / "out")
    runs = rows(tmp_path / "out/runs.csv")
    assert [bool(run["best_effort_throughput"]) for run in runs] == [False, True]


@pytest.fixture
def log_plot(tmp_path):
    """`log-plot.yaml`, with a small network of our own in place of the public one."""
    (tmp_path / "net.yaml").write_text(
        "links: [{between: [A, B], capacity: 10Gbps}]\ndemands: [{from: A, to: B, volume: 1}]"
    )
    text = (INPUTS / "log-plot.yaml").read_text()
    return scenario_file(tmp_path, text=text.replace("../../corpus/sndlib/geant.xml", "net.yaml"))


def test_check_takes_what_sweep_takes_and_says_that_run_would_not(log_plot):
    done = command("check", log_plot)
    assert (done.returncode, "on virtual" in done.stdout) == (0, True)
    assert "`routerd run` would say" in done.stderr
    assert command("check", log_plot, "--set", "flooding.scope=dfr").returncode == 2


def test_log_plot_marks_zeros_and_intervals_that_reach_zero_at_its_floor(log_plot, tmp_path):
    fixed = {"routing.algorithm": "k-paths", "duration": "51s"}
    sweep(plan(log_plot, fixed=fixed, seeds=1), tmp_path / "out")
    index = read_index(tmp_path / "out")
    blocking = {"10%": (0, 0, 0), "20%": (0, 0, 0.03), "30%": (0.1, 0.11, 0.12)}
    points = [
        PointFigures({"traffic.0.load": load}, {"blocking": dict(enumerate(samples))})
        for load, samples in blocking.items()
    ]
    [axes] = Picture(index, index.plots[0], points).draw().axes
    floor, [(line, _, [bars])] = axes.get_yticks()[0], axes.containers
    assert (axes.get_yscale(), axes.get_yticklabels()[0].get_text()) == ("log", "0")
    assert 0 < axes.get_ylim()[0] < floor < 1
    assert list(line.get_ydata()) == pytest.approx([floor, 1, 11])
    assert bars.get_segments()[1][:, 1] == pytest.approx([floor, 1 + 4.3027], 1e-4)
    *_, zeros, arrows, _ = axes.lines
    assert (zeros.get_xydata().tolist(), zeros.get_mfc()) == ([[10, floor]], "white")
    assert arrows.get_xydata().tolist() == [[20, floor]]
    assert "The floor stands for 0" in " ".join(axes.figure.get_supxlabel().split())


@pytest.fixture
def package(tmp_path, monkeypatch):
    (package := tmp_path / "package").mkdir()
    shutil.copy2(routerd.__file__, package)
    monkeypatch.setattr(digest, "_PACKAGE", package)
    return package


def test_other_binary_is_run_afresh_but_is_the_same_source_to_a_cluster(package, tmp_path):
    binary, source = package / f"flooding{EXTENSION_SUFFIXES[0]}", scenario_file(tmp_path)
    fresh, sources = [], set()
    for build in (b"stale", b"stale", b"rebuilt"):
        binary.write_bytes(build)
        os.utime(binary, (1, 1))
        fresh.append(sweep(plan(source, seeds=1), tmp_path / "out")[1])
        sources.add(digest.read_source_digest())
    assert (fresh, len(sources)) == ([1, 0, 1], 1)


def test_process_whose_code_was_edited_under_it_shares_no_results(package, monkeypatch):
    os.utime(package / "__init__.py", (100, 100))
    digests = []
    for imported_at in (50, 150, 160):
        monkeypatch.setattr(digest, "IMPORTED_AT", imported_at)
        digests.append(digest.code_digest())
    assert digests[0] != digests[1] == digests[2]


def test_tables_show_what_was_lost_only_if_any_was(tmp_path):
    text = """\
topology: {links: [{between: [A, B], capacity: 10Mbps}]}
duration: 5s
events:
  - {at: 1s, call: {from: A, to: B, bandwidth: 4Mbps}}
  - {at: 2s, link_down: [A, B]}
sweep: {seeds: 1, plots: [{y: blocking}]}
"""
    source, out = scenario_file(tmp_path, text=text), tmp_path / "out"
    header, row = command("sweep", source, "--out", out).stdout.splitlines()[:2]
    assert header.endswith("calls lost  bandwidth lost (Mb/s)")
    assert row.split() == ["1", "0", "1.00", "4.00"]
    assert "Bandwidth lost" in write_report(out).read_text()
    sweep(plan(source, fixed={"events.1.at": "0.5s"}), out)
    assert "Bandwidth lost" not in write_report(out).read_text()
