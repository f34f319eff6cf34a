"""The user's live labs: a private folder for each, under `ROUTERD_HOME`.

A folder is named for a hash of the lab's name, so a name may be any text. The lab's process
holds a lock on its folder, and so a folder that is not locked is that of a lab that has died.
"""

import os
import time
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from msgspec import DecodeError, Struct, json
from msgspec.structs import replace

from routerd.errors import InputError, suggest
from routerd.results.folder import write_atomically

_CLAIM_TRIES = 20
_LOOK_EVERY = 0.01  # seconds


class LabInfo(Struct, frozen=True, kw_only=True):
    """What is known of a lab without asking it."""

    name: str
    out: str
    runtime: str
    routers: list[str]
    pid: int
    is_up: bool = False


def labs_folder() -> Path:
    """Where the labs' folders are."""
    if home := os.environ.get("ROUTERD_HOME"):
        return Path(home, "labs").absolute()
    state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")  # noqa: PTH111
    return Path(state, "routerd", "labs").absolute()


def all_labs() -> list[LabInfo]:
    """Every lab, by name."""
    found = (_read(path) for path in labs_folder().glob("*/lab.json"))
    return sorted((info for info in found if info), key=lambda info: info.name)


class LabFolder:
    """The place of one lab, which may or may not exist."""

    def __init__(self, name: str) -> None:
        self.name = name
        digest = sha256(name.encode(errors="surrogateescape")).hexdigest()
        self.folder = labs_folder() / digest[:20]
        self.key_file = self.folder / "key"
        self.socket = self.folder / "control"
        self.output = self.folder / "output.txt"
        """The lab's notes and errors."""
        self._file = self.folder / "lab.json"

    def info(self) -> LabInfo | None:
        """What is known of the lab, if it exists."""
        return _read(self._file)

    def write(self, info: LabInfo) -> None:
        """Replace what is known of the lab."""
        write_atomically(self._file, [json.encode(info).decode()])

    def mark_up(self, info: LabInfo) -> None:
        """The lab's network has converged."""
        self.write(replace(info, is_up=True))

    def is_alive(self) -> bool:
        """Whether a process holds the lab."""
        try:
            os.close(self._lock(shared=True))
        except OSError as error:
            return isinstance(error, BlockingIOError)
        return False

    def claim(self) -> int | None:
        """Take the lab, making its folder if need be. Gives the lock, or None if it is held."""
        for _ in range(_CLAIM_TRIES):  # `is_alive` holds the lock too, for a moment
            try:
                self.folder.parent.mkdir(0o700, parents=True, exist_ok=True)
                self.folder.mkdir(0o700, exist_ok=True)
                if self.folder.parent.stat().st_uid != os.getuid():
                    raise InputError(
                        "this folder is another user's; set ROUTERD_HOME", labs_folder()
                    )
                with suppress(BlockingIOError, FileNotFoundError):
                    return self._lock(shared=False)
            except OSError as error:
                cause = f"cannot keep labs here: {error.strerror}; set ROUTERD_HOME to a folder"
                raise InputError(cause, labs_folder()) from None
            time.sleep(_LOOK_EVERY)
        return None

    def absence(self) -> str:
        """Says that there is no such lab."""
        hint = suggest(self.name, (info.name for info in all_labs()))
        return f"there is no lab named '{self.name}'{hint or '; routerd labs lists them'}"

    def _lock(self, shared: bool) -> int:
        import fcntl  # here, so that `logs` and `trace` work on Windows

        kind = fcntl.LOCK_SH if shared else fcntl.LOCK_EX
        descriptor = os.open(self.folder, os.O_RDONLY)
        try:
            fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
            if not os.path.samestat(os.fstat(descriptor), self.folder.stat()):
                raise FileNotFoundError(self.folder)  # its holder has just removed it
        except OSError:
            os.close(descriptor)
            raise
        return descriptor


def _read(path: Path) -> LabInfo | None:
    try:
        return json.decode(path.read_bytes(), type=LabInfo)
    except (OSError, DecodeError):
        return None
