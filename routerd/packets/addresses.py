"""The addresses of emulated routers and links, from 198.18.0.0/15, which is kept for tests.

Router ids count up from 198.18.0.1. Directed links count up from 198.19.0.2, so the two ends of a
link share a /31. No address ends in .0 or .255: FRR leaves a link that starts at a .0 out of its
TE database. A network that does not fit is refused, since no other block is safe to use.
"""

from routerd.errors import InputError

BLOCK = "198.18.0.0/15"

_ROUTER_BLOCK, _LINK_BLOCK = 0xC6120000, 0xC6130000
_ROUTER_BYTES, _LINK_BYTES = range(1, 255), range(2, 254)  # the last bytes that are used

MAX_ROUTERS = 256 * len(_ROUTER_BYTES)
MAX_LINKS = 256 * len(_LINK_BYTES) // 2
"""Two-way links."""


def check_fit(router_count: int, link_count: int) -> None:
    """Refuse a network with too many routers, or too many directed links."""
    if router_count > MAX_ROUTERS or link_count > 2 * MAX_LINKS:
        raise InputError(
            f"the network has {router_count:,} routers and {link_count // 2:,} links, but"
            f" {BLOCK} has addresses for {MAX_ROUTERS:,} routers and {MAX_LINKS:,} links"
        )


def router_id(router: int) -> int:
    """A router's id, which is also its address."""
    return _address(_ROUTER_BLOCK, _ROUTER_BYTES, router)


def link_address(link: int) -> int:
    """The address at which a directed link starts. It ends at that of `link ^ 1`."""
    return _address(_LINK_BLOCK, _LINK_BYTES, link)


def router_number(address: int) -> int | None:
    """The reverse of `router_id`; None for an address that is no emulated router's."""
    return _number(_ROUTER_BLOCK, _ROUTER_BYTES, address)


def link_number(address: int) -> int | None:
    """The reverse of `link_address`; None for an address that is no emulated link's."""
    return _number(_LINK_BLOCK, _LINK_BYTES, address)


def _number(block: int, last_bytes: range, address: int) -> int | None:
    row, last = divmod(address - block, 256)
    if not 0 <= row < 256 or last not in last_bytes:
        return None
    return row * len(last_bytes) + last - last_bytes.start


def _address(block: int, last_bytes: range, number: int) -> int:
    row, place = divmod(number, len(last_bytes))
    return block + 256 * row + last_bytes[place]
