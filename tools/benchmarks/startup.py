"""How long a user waits for the first answer."""

import subprocess
import sys
from collections.abc import Iterator
from tempfile import TemporaryDirectory
from time import monotonic

from tools.benchmarks.measure import Row


def rows() -> Iterator[Row]:
    """The best wall time of five, beside that of an interpreter that only imports NetworkX."""
    peer = _wall("-c", "import networkx")
    for words in ("--help", "run crankback --runtime virtual"):
        ours = _wall("-m", "routerd", *words.split())
        yield Row(
            f"routerd {words}", f"{ours:.2f} s", f"import networkx: {peer:.2f} s", peer / ours
        )


def _wall(*words: str) -> float:
    times = []
    with TemporaryDirectory() as folder:
        for _ in range(5):
            began = monotonic()
            subprocess.run([sys.executable, *words], cwd=folder, capture_output=True, check=True)
            times.append(monotonic() - began)
    return min(times)
