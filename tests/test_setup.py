"""The real setup.py, on a package of one module."""

import os
import shutil
import subprocess
import sys

import pytest

from routerd.routing.build import BUILD
from tests.playing import ROOT

FILES = {
    "pyproject.toml": '[project]\nname = "small"\nversion = "1"\n',
    "routerd/__init__.py": "",
    "routerd/sums.py": "def twice(number):\n    return 2 * number\n",
    "routerd/sums.pxd": "cpdef int twice(int number)\n",
    "scenarios/none.yaml": "",
    "topologies/none.yaml": "",
    "Dockerfile": "",
    ".dockerignore": "",
    "tools/base-image.sh": "",
}


@pytest.mark.skipif(BUILD != "compiled", reason="there may be no compiler")
def test_pip_compiles_what_it_installs(tmp_path):
    """pip hides the warning of a build that has fallen back to plain Python."""
    source, site = tmp_path / "source", tmp_path / "site"
    for name, text in FILES.items():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_text(text)
    shutil.copy(ROOT / "setup.py", source)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]
    environment = os.environ | {"ROUTERD_BUILD": ""}
    subprocess.run([*pip, *offline, "--target", site, source], check=True, env=environment)
    assert len(list(site.glob("routerd/sums.*.so"))) == 1
