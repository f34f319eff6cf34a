"""Figures that the rounding of floats made wrong, or different from one Python to the next."""

import builtins
import csv
import sys
from math import fsum
from pathlib import Path

import pytest

import routerd
from routerd.sums import sum_in_order

INPUTS = Path(__file__).parent / "results"
EXAMPLES = Path(__file__).parent.parent / "examples"
RELEASED = "e26186da504f785009bd703e7ea108c8"
MIXED = {
    "runtime": "virtual",
    "topology": "ring:4",
    "duration": "2s",
    "traffic": [
        {
            "load": "50%",
            "bandwidth": {"mixture": [{"weight": w, "constant": "1Mbps"} for w in (0.1, 0.7)]},
            "hold": "100ms",
        }
    ],
}


def throughput(**overrides):
    keys = {key.replace("__", "."): value for key, value in overrides.items()}
    summary = routerd.run(INPUTS / "be-big.yaml", overrides=keys).summary
    return summary["best_effort"]["throughput"]


@pytest.mark.parametrize("size", ["1B", "10KB", "3MB", "7GB"])
def test_lone_flows_get_the_capacity_and_no_more_however_late_they_start(size):
    assert 100e12 * (1 - 1e-6) <= throughput(traffic__0__size=size) <= 100e12


def test_late_flows_get_what_a_reservation_leaves():
    call = {"from": "A", "to": "B", "bandwidth": "75Tbps", "return_bandwidth": "75Tbps"}
    assert throughput(events=[{"at": 0, "call": call}]) == pytest.approx(25e12, rel=1e-6)


def test_ordinary_flows_keep_the_throughput_of_release_0_1_to_the_last_bit():
    ordinary = {"duration": "10s", "topology": "line:2", "traffic__0__rate": "20/s"}
    assert throughput(**ordinary) == 155000000.00002396


def test_floats_are_added_in_order_with_each_step_rounded():
    assert sum_in_order([0.1] * 10) == 0.9999999999999999 != fsum([0.1] * 10)


@pytest.fixture
def sum_of_integers_only(monkeypatch):
    """What `sum` makes of floats depends on the Python, so routerd must never give it any."""
    usual = builtins.sum

    def checked(amounts, start=0):
        amounts = list(amounts)
        if sys._getframe(1).f_globals["__name__"].startswith("routerd."):
            assert not any(isinstance(amount, float) for amount in amounts)
        return usual(amounts, start)

    monkeypatch.setattr(builtins, "sum", checked)


@pytest.mark.usefixtures("sum_of_integers_only")
def test_fingerprint_is_that_of_release_0_1_on_python_3_11_whichever_python_runs():
    assert routerd.run(INPUTS / "across-pythons.yaml").summary["fingerprint"] == RELEASED


@pytest.mark.usefixtures("sum_of_integers_only")
@pytest.mark.parametrize(
    "source",
    [MIXED, "guarantees", "chaos", EXAMPLES / "te/backbone.yaml"],
    ids=["mixture", "best effort", "chaos", "tunnels"],
)
def test_no_run_gives_floats_to_sum(source, tmp_path):
    assert routerd.run(source, runtime="virtual", out=tmp_path).summary["ok"]


def test_carriage_return_in_a_name_is_quoted_whichever_python_writes_it(tmp_path):
    topology = {"links": [{"between": ["a\rb", "c"]}]}
    routerd.run({"topology": topology}, runtime="virtual", out=tmp_path)
    with (tmp_path / "links.csv").open(newline="") as file:
        assert [row["from"] for row in csv.DictReader(file)] == ["a\rb", "c"]
