"""Digests of the code that plays a scenario.

1. Machines may work together if they have the same source, however each has compiled it.
2. A result is reused only if the compiled modules are the same too, since they are what runs.
3. If the code was changed after this process imported it, its files do not tell what runs here.
   Its results are then reused by this process alone.
"""

import time
from collections.abc import Iterable
from functools import cache
from hashlib import sha256
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import routerd
from routerd.version import IMPORTED_AT

_PACKAGE = Path(routerd.__file__).parent
_NOT_DECIDING = ("cli/", "report/", "sweep/", "results/sweep/")


@cache
def source_digest() -> str:
    """Rule 1, as the source was when this was first asked."""
    return read_source_digest()


def read_source_digest() -> str:
    """Rule 1, for a process that is started now."""
    return _of_files(_files((".py",)))


def code_digest() -> str:
    """Rules 2 and 3."""
    files = _files((".py", ".pxd", *EXTENSION_SUFFIXES))
    is_changed = any(IMPORTED_AT < path.stat().st_mtime <= time.time() for path in files)
    return digest((_of_files(files), IMPORTED_AT if is_changed else None))


def digest(value: object) -> str:
    """Changes with the value's `repr`."""
    return sha256(repr(value).encode()).hexdigest()[:32]


def _files(suffixes: tuple[str, ...]) -> list[Path]:
    names = sorted(path.relative_to(_PACKAGE).as_posix() for path in _PACKAGE.rglob("*"))
    return [_PACKAGE / n for n in names if n.endswith(suffixes) and not n.startswith(_NOT_DECIDING)]


def _of_files(files: Iterable[Path]) -> str:
    return digest([sha256(path.read_bytes()).digest() for path in files])
