"""Loads routerd from its Python source even where it is compiled.

A compiled class cannot be patched with a bug, and a fuzzer cannot see its branches.
"""

import sys
from collections.abc import Sequence
from importlib.machinery import FileFinder, ModuleSpec, SourceFileLoader


class _SourceFinder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, _: object = None) -> ModuleSpec | None:
        if not name.startswith("routerd.") or not path:
            return None
        return FileFinder(path[0], (SourceFileLoader, [".py"])).find_spec(name)


def use_source() -> None:
    """Call this before routerd is imported."""
    assert "routerd" not in sys.modules
    sys.meta_path.insert(0, _SourceFinder)
