"""The addresses of emulated routers and links, from 198.18.0.0/15, which is kept for tests.

Router n has the id 198.18.0.1 + n. Directed link k starts at 198.19.0.0 + k, so the two ends of
a link share a /31. A network that does not fit is refused, since no other block is safe to use.
"""

from routerd.errors import InputError

BLOCK = "198.18.0.0/15"
MAX_ROUTERS = 0xFFFF
MAX_LINKS = 0x8000
"""Two-way links."""

_FIRST_ROUTER = 0xC6120001
_FIRST_LINK = 0xC6130000


def check_fit(router_count: int, link_count: int) -> None:
    """Refuse a network with too many routers, or too many directed links."""
    if router_count > MAX_ROUTERS or link_count > 2 * MAX_LINKS:
        raise InputError(
            f"the network has {router_count:,} routers and {link_count // 2:,} links, but"
            f" {BLOCK} has addresses for {MAX_ROUTERS:,} routers and {MAX_LINKS:,} links"
        )


def router_id(router: int) -> int:
    """A router's id, which is also its address."""
    return _FIRST_ROUTER + router


def link_address(link: int) -> int:
    """The address at which a directed link starts. It ends at that of `link ^ 1`."""
    return _FIRST_LINK + link


def router_number(address: int) -> int | None:
    """The reverse of `router_id`; None for an address that is no emulated router's."""
    number = address - _FIRST_ROUTER
    return number if 0 <= number < MAX_ROUTERS else None
