"""Refuses a compiled build whose source has changed, since a compiled module hides its source.

1. Beside the compiled modules, `setup.py` lists each file that they were made from, with its
   checksum. Dates are not used, because copying and switching branches change them both ways.
2. Compiled modules without that list were left by an older or an interrupted build.
3. Nothing is stale where nothing is compiled, or where the source is loaded on purpose.

Every process runs this as it starts, so it imports little.
"""

import sys
from importlib.machinery import EXTENSION_SUFFIXES
from os import path
from zlib import crc32

_BAD_INPUT = 2


def refuse_stale_build() -> None:
    """End the `routerd` command with one message, or raise ImportError in any other program."""
    cause = _why_stale(path.dirname(path.realpath(__file__)))
    if cause is None or not _loads_compiled_modules():
        return
    message = f"{cause}; run `make install` in routerd's checkout, or install routerd again"
    if not _is_command():
        raise ImportError(message)
    print(message, file=sys.stderr)
    sys.exit(_BAD_INPUT)


def _why_stale(package: str) -> str | None:
    shared = f"{package}/_cython{EXTENSION_SUFFIXES[0]}"
    if _read(shared, 0) is None:
        return None
    listed = _read(f"{shared}.sources")
    if not listed:
        return f"{shared} was left by an older or an interrupted build"
    for line in listed.decode().splitlines():
        checksum, _, name = line.partition(" ")
        source = _read(f"{package}/{name}")
        if source is None or str(crc32(source)) != checksum:
            return f"{package}/{name} has changed since it was compiled"
    return None


def _read(name: str, size: int = -1) -> bytes | None:
    try:
        with open(name, "rb") as file:
            return file.read(size)
    except FileNotFoundError:
        return None


def _loads_compiled_modules() -> bool:
    """False if an import hook prefers the source to a compiled module that is there."""
    from importlib.util import find_spec

    spec = find_spec("routerd.routing.kernels.network")
    if spec is None or spec.origin is None or not spec.origin.endswith(".py"):
        return True
    return _read(spec.origin.removesuffix(".py") + EXTENSION_SUFFIXES[0], 0) is None


def _is_command() -> bool:
    program = sys.argv[0] if sys.argv else ""
    if program == "-m":  # as it is while Python looks for the module
        program = sys.orig_argv[-len(sys.argv)]
    return program.rpartition("/")[2] == "routerd"
