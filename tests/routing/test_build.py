"""The compiled kernels and their plain Python source give the same routes."""

import shutil
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

import routerd
from routerd.routing.build import BUILD
from routerd.routing.catalog import OPTIONS
from routerd.wire.request import Request
from tests.routing.networks import NONE, start, torus

VARIANTS = [
    *[(name, {}) for name in OPTIONS],
    ("min-cost-dag", {"levels": "unlimited", "exponent": 1.7, "rerank": "round-robin"}),
    ("k-paths", {"select": "rkw"}),
    ("extremal", {"bidirectional": True}),
    ("ibf", {"criterion": "shortest-delay"}),
]


def transcript():
    routes = []
    for name, options in VARIANTS:
        for graph in (torus(8), torus(8, Random(1))):
            algorithm = start(name, graph, **options)
            routes += [algorithm.select(Request(far, far), NONE) for far in range(1, 64)]
    return repr(routes)


@pytest.mark.skipif(BUILD != "compiled", reason="there is no compiled build to compare")
def test_both_builds_choose_the_same_routes(tmp_path):
    sources = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(Path(routerd.__file__).parent, tmp_path / "routerd", ignore=sources)
    shutil.copytree(Path(__file__).parent, tmp_path / "tests" / "routing", ignore=sources)
    program = "from tests.routing.test_build import *; print(BUILD); print(transcript())"
    pure = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert pure.stdout.splitlines() == ["pure Python", transcript()]
