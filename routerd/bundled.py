"""The scenarios and topologies that ship with routerd."""

from pathlib import Path
from typing import Literal


def bundled(kind: Literal["scenarios", "topologies"]) -> dict[str, Path]:
    """Each bundled file by name, such as `crankback` or `papers/jia-k`."""
    package = Path(__file__).parent
    folder = package / "data" / kind
    if not folder.is_dir():  # a checkout keeps them at its root
        folder = package.parent / kind
    return {
        path.relative_to(folder).with_suffix("").as_posix(): path
        for path in sorted(folder.rglob("*.yaml"))
    }
