"""The last release as a peer, built from this checkout's history."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from routerd.routing.build import BUILD
from tools.benchmarks.measure import PeerMissingError

COMMIT = "1e38146"
_CHECKOUT = Path(__file__).parents[2]


@contextmanager
def built_release() -> Iterator[Path]:
    """A folder in which `python -m routerd` is the release, compiled if this routerd is."""
    with TemporaryDirectory() as folder:
        archive = Path(folder, "source.tar")
        _step(
            f"the checkout has no commit {COMMIT}",
            _CHECKOUT,
            "git",
            "archive",
            "-o",
            archive,
            COMMIT,
        )
        _step("the release cannot be unpacked", Path(folder), "tar", "-xf", archive)
        if BUILD == "compiled":
            build = (sys.executable, "setup.py", "--quiet", "build_ext", "--inplace")
            _step("the release does not compile", Path(folder), *build)
        _step(
            "the release does not compile",
            Path(folder),
            sys.executable,
            "-m",
            "compileall",
            "routerd",
        )
        yield Path(folder)


def _step(failure: str, folder: Path, *words: str | Path) -> None:
    environment = os.environ | {"ROUTERD_BUILD": "compiled"}  # or a failure would go untold
    try:
        subprocess.run(words, cwd=folder, env=environment, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        raise PeerMissingError(failure) from None
