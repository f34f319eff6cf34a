"""Opens a result folder."""

import fcntl
import json
from pathlib import Path

from routerd.errors import InputError
from routerd.lab.folder import MANIFEST
from routerd.lab.summary import FORMAT, Summary
from routerd.lab.sweep.results import INDEX


def result_folder(path: Path) -> Path:
    """The path, if it is a run's result folder."""
    if not path.is_dir():
        raise InputError("there is no such result folder or live lab", path)
    if (path / INDEX).exists() and not (path / "scenario.yaml").exists():
        cause = "this is a sweep, which keeps no runs; give a row's values to routerd run"
        raise InputError(cause, path)
    if not (path / "scenario.yaml").is_file() and not (path / "logs").is_dir():
        raise InputError("this is not a result folder: it has no scenario.yaml", path)
    return path


def read_summary(folder: Path) -> Summary:
    """A run's `summary.json`."""
    path = folder / "summary.json"
    try:
        summary = json.loads(path.read_bytes())
    except FileNotFoundError:
        raise InputError("there is no summary: the run is going on, or was killed", path) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    except ValueError as error:
        raise InputError(f"this is not JSON: {error}", path) from None
    if not isinstance(summary, dict) or not isinstance(summary.get("format"), int):
        raise InputError("this is not a summary that routerd wrote", path)
    if summary["format"] > FORMAT:
        raise InputError(f"format {summary['format']} needs a newer routerd", path)
    return summary


def is_running(folder: Path) -> bool:
    """Whether a run is still writing to this folder."""
    try:
        with (folder / MANIFEST).open() as manifest:
            fcntl.flock(manifest, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except OSError:
        return False
    return False
