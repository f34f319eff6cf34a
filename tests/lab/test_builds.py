"""The compiled build and its plain Python source give the same results."""

import subprocess
import sys

import pytest

import routerd
from routerd.routing.build import BUILD
from tests.playing import ROOT

FROM_SOURCE = """
import sys
from tools.campaign.source import use_source
use_source()
import routerd
from routerd.routing.build import BUILD
print(BUILD, routerd.run(sys.argv[1], "virtual", out=sys.argv[2]).summary["fingerprint"])
"""


@pytest.mark.skipif(BUILD != "compiled", reason="there is no compiled build to compare")
@pytest.mark.parametrize("name", ["demo", "chaos", "guarantees"])
def test_both_builds_give_the_same_fingerprint_and_logs(name, tmp_path):
    line = [sys.executable, "-c", FROM_SOURCE, name, tmp_path / "plain"]
    plain = subprocess.run(line, cwd=ROOT, capture_output=True, text=True, check=True)
    summary = routerd.run(name, "virtual", out=tmp_path / "compiled").summary
    assert plain.stdout == f"pure Python {summary['fingerprint']}\n"
    logs = [
        [path.read_bytes() for path in sorted(tmp_path.glob(f"{build}/logs/*"))]
        for build in ("plain", "compiled")
    ]
    assert logs[0] == logs[1] != []
