"""A scenario that uses no newer key keeps its fingerprint, unless a wrong result was corrected.

`0.1/fingerprints.json` is what release 0.1 gave. It is never written again.
"""

import json
from pathlib import Path

import pytest

import routerd
from tests.released.runs import BUSY, RUNS

RELEASED = json.loads((Path(__file__).parent / "0.1/fingerprints.json").read_text())


@pytest.mark.parametrize("name", RELEASED)
def test_run_keeps_its_fingerprint(name):
    summary = routerd.run(BUSY, overrides=RUNS[name]).summary
    assert summary["ok"]
    assert summary["fingerprint"] == RELEASED[name]
