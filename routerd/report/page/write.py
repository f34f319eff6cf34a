"""Writes a folder's report, and never over a file that is not one."""

from pathlib import Path

from routerd.errors import InputError
from routerd.report.page.failures import failures_page
from routerd.report.page.run import run_page
from routerd.report.page.sweep import sweep_page
from routerd.results.failures import holds_failures
from routerd.results.folder import (
    MANIFEST,
    is_running,
    is_sweep,
    result_folder,
    write_atomically,
    written,
)

REPORT = "report.html"
_SIGNATURE = b'<meta name="generator" content="routerd">'
_HEAD_BYTES = 200


def write_report(folder: Path) -> Path:
    """Write the report of a run, a sweep or `routerd failures` into its folder."""
    path = folder / REPORT
    try:
        if not folder.is_dir():
            raise InputError("there is no such folder; name that of a run or a sweep", folder)
        if is_running(folder):
            raise InputError("routerd is still writing here; wait for it, or stop it", folder)
        if (path.exists() or path.is_symlink()) and not _is_report(path):
            raise InputError("routerd did not write this, and will not overwrite it; move it", path)
        page = _page(folder)
        if REPORT not in written(folder):  # so that the folder's next run removes it
            with (folder / MANIFEST).open("a") as manifest:
                manifest.write(f"{REPORT}\n")
        write_atomically(path, [page])
    except OSError as error:
        cause = f"cannot make the report: {error.strerror}"
        raise InputError(cause, error.filename or folder) from None
    return path


def _page(folder: Path) -> str:
    if holds_failures(folder):
        return failures_page(folder)
    return sweep_page(folder) if is_sweep(folder) else run_page(result_folder(folder))


def _is_report(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as file:
        return _SIGNATURE in file.read(_HEAD_BYTES)
