"""A folder of results, which never overwrites a file that routerd did not write.

A hidden manifest lists what was written. Using the folder again removes those files and no
others. A lock on the manifest keeps two runs out of one folder.
"""

from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import IO, Self

from routerd.errors import InputError
from routerd.posix import is_posix
from routerd.text import slugs

MANIFEST = ".routerd"
CAPTURE = "capture.pcapng"
SWEEP_INDEX = "sweep.json"
"""The file that tells a sweep's folder from a run's."""
FAILURE_INDEX = "failures.json"
"""Likewise, for the folder of `routerd failures`."""


@contextmanager
def writing_to(folder: Path | None) -> Iterator[None]:
    """Turn a full disk or a forbidden folder into a clear error."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = error.strerror or str(error)
        raise InputError(
            f"cannot write the results: {cause}; free some space, or choose another --out",
            error.filename or folder,
        ) from None


def new_folder(name: str, parent: Path = Path("runs")) -> Path:
    """Make a folder that did not exist, named for the scenario and the time."""
    stem = f"{slugs([name])[0]}-{datetime.now():%Y%m%d-%H%M%S}"
    with writing_to(parent):
        parent.mkdir(parents=True, exist_ok=True)
        for serial in count(1):
            path = parent / (stem if serial == 1 else f"{stem}-{serial}")
            try:
                path.mkdir()
            except FileExistsError:
                continue
            break
    return path


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which then takes this one's place. A reader finds all of it or none."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_atomically(path: Path, chunks: Iterable[str]) -> None:
    """Write a text file by `replacing` it."""
    with replacing(path) as partial, partial.open("w", encoding="utf-8", newline="") as file:
        file.writelines(chunks)


def written(folder: Path) -> set[str]:
    """The files that routerd has written in a folder, relative to it."""
    manifest = folder / MANIFEST
    names = manifest.read_text(errors="replace").splitlines() if manifest.is_file() else []
    inside = folder.resolve()
    return {name for name in names if name and inside in (folder / name).resolve().parents}


def refuse_foreign(folder: Path, names: Iterable[str]) -> None:
    """Raise if one of these files exists, and routerd did not write it."""
    ours = written(folder)
    for name in names:
        path = folder / name
        if name not in ours and (path.exists() or path.is_symlink()):
            raise InputError(
                "routerd did not write this file, and will not overwrite it;"
                " move it, or choose another folder",
                path,
            )


class ResultFolder:
    """Holds a folder for one run, in which the files `names` are about to be written.

    Whatever routerd wrote there before is removed, except the files to `keep`.
    """

    def __init__(self, path: Path, names: Iterable[str], keep: Container[str] = ()) -> None:
        self.path = path
        self._names = list(names)
        self._keep = keep
        self._manifest: IO[str]

    def __enter__(self) -> Self:
        if self.path.exists() and not self.path.is_dir():
            raise InputError("this is a file, not a folder; choose another --out", self.path)
        refuse_foreign(self.path, self._names)
        self.path.mkdir(parents=True, exist_ok=True)
        self._manifest = (self.path / MANIFEST).open("a")
        try:
            _lock(self._manifest, shared=False)
        except BlockingIOError:
            self._manifest.close()
            raise InputError(
                "another run is writing here; choose another --out", self.path
            ) from None
        for name in written(self.path):
            if name not in self._keep:
                (self.path / name).unlink(missing_ok=True)
        self._manifest.truncate(0)
        self._manifest.writelines(f"{name}\n" for name in self._names)
        self._manifest.flush()
        return self

    def __exit__(self, *_: object) -> None:
        self._manifest.close()


def is_sweep(folder: Path) -> bool:
    """Whether a folder is a sweep's, even one that was killed before it had an index."""
    if SWEEP_INDEX in written(folder):
        return True
    return (folder / SWEEP_INDEX).exists() and not (folder / "logs").is_dir()


def result_folder(path: Path) -> Path:
    """The path, if it is a run's result folder."""
    if not path.is_dir():
        raise InputError("there is no such result folder or live lab", path)
    if is_sweep(path):
        cause = "this is a sweep, which keeps no runs; give a row's values to routerd run"
        raise InputError(cause, path)
    if FAILURE_INDEX in written(path):
        cause = "routerd failures keeps no runs; its page has the command that runs each failure"
        raise InputError(cause, path)
    if not (path / "scenario.yaml").is_file() and not (path / "logs").is_dir():
        raise InputError("this is not a result folder: it has no scenario.yaml", path)
    return path


def is_running(folder: Path) -> bool:
    """Whether a run is still writing to this folder."""
    try:
        with (folder / MANIFEST).open() as manifest:
            _lock(manifest, shared=True)
    except BlockingIOError:
        return True
    except OSError:
        return False
    return False


def _lock(manifest: IO[str], shared: bool) -> None:
    """Raise `BlockingIOError` if another holds it. Windows has no such locks, and no runs."""
    if is_posix():
        import fcntl

        fcntl.flock(manifest, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
