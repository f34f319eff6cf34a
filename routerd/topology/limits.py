"""How large a topology may be. Each limit is far above real use, and is checked before the work."""

from collections.abc import Iterable

from routerd.errors import InputError
from routerd.wire.request import MAX_GROUP_NAME, MAX_GROUPS

MAX_ROUTERS = 100_000
MAX_LINKS = 500_000
MAX_DEMANDS = 1_000_000
MAX_NAME_LENGTH = 200
MAX_RECORD_PARTS = 100_000
MAX_NUMBER = 10**15


class LimitError(InputError):
    """Input past a limit, after which reading stops at once."""


def check_size(routers: int = 0, links: int = 0, demands: int = 0) -> None:
    """Refuse a network that is past a limit."""
    if routers > MAX_ROUTERS:
        raise LimitError(f"the network is over the limit of {MAX_ROUTERS:,} routers")
    if links > MAX_LINKS:
        raise LimitError(f"the network is over the limit of {MAX_LINKS:,} links")
    if demands > MAX_DEMANDS:
        raise LimitError(f"the network is over the limit of {MAX_DEMANDS:,} demands")


def checked_groups(names: Iterable[str]) -> tuple[str, ...]:
    """A link's colors or shared-risk groups, each once, if an advertisement can hold them."""
    groups = tuple(dict.fromkeys(names))
    if len(groups) > MAX_GROUPS:
        raise InputError(f"{len(groups):,} groups are over the limit of {MAX_GROUPS} for a link")
    for name in groups:
        if len(name) > MAX_GROUP_NAME:
            cause = f"the group '{name[:20]}…' is over the limit of {MAX_GROUP_NAME} characters"
            raise InputError(cause)
        check_name(name)
    return groups


def check_name(name: str) -> None:
    """Refuse a router's name that is empty or too long."""
    if not name:
        raise InputError("a router's name is empty")
    if not name.isascii() and any("\ud800" <= character <= "\udfff" for character in name):
        raise InputError(f"the name {name[:20]!a} is not valid Unicode")
    if len(name) > MAX_NAME_LENGTH:
        raise InputError(
            f"the name '{name[:20]}…' is over the limit of {MAX_NAME_LENGTH} characters"
        )
