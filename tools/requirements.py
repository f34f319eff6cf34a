"""Prints requirements from pyproject.toml, so that pip can install them without building routerd.

Run as: python tools/requirements.py [--lowest] GROUP...
A group is `build`, `run`, or the name of an extra. `--lowest` pins each to its lower bound.
"""

import sys
import tomllib
from pathlib import Path


def requirements(groups: list[str], *, lowest: bool = False) -> list[str]:
    """The requirements of these groups, in pip's syntax."""
    file = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    known = {
        "build": file["build-system"]["requires"],
        "run": file["project"]["dependencies"],
        **file["project"]["optional-dependencies"],
    }
    lines = [line for group in groups for line in known[group]]
    return [line.replace(">=", "==", 1) for line in lines] if lowest else lines


if __name__ == "__main__":
    names = [word for word in sys.argv[1:] if word != "--lowest"]
    print(*requirements(names, lowest="--lowest" in sys.argv), sep="\n")
