"""Running routers takes a POSIX system, for its signals, its file locks and its Unix sockets.

Reading files does not, so the modules that both use import `fcntl` only where they lock.
"""

from importlib import import_module

from routerd.errors import InputError

POSIX_MODULES = ("fcntl", "resource")


def is_posix() -> bool:
    """Whether this Python has the modules that Windows lacks."""
    try:
        for name in POSIX_MODULES:
            import_module(name)
    except ImportError:
        return False
    return True


def require_posix(what: str) -> None:
    """Refuse, in one line, to do what this system cannot."""
    if not is_posix():
        raise InputError(
            f"{what} needs Linux or macOS; on Windows, install routerd inside WSL (wsl --install)"
        )
