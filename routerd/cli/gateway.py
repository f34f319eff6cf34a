"""`gateway`."""

import os
import sys
from contextlib import closing, suppress
from ipaddress import IPv4Address
from typing import TYPE_CHECKING, Annotated

import typer

from routerd.cli.live import LabArgument
from routerd.cli.output import note, say
from routerd.errors import InputError

if TYPE_CHECKING:
    from routerd.gateway.driver import Driver
    from routerd.gateway.speaker.journal import Journal

_FOLLOWS = "By default, the real router's."


def gateway(
    lab: LabArgument,
    interface: Annotated[
        str, typer.Option(metavar="IF", help="The interface that leads to the real router.")
    ],
    at: Annotated[
        str, typer.Option(metavar="ROUTER", help="The lab's router that is to be its neighbour.")
    ],
    area: Annotated[
        str | None, typer.Option(metavar="ID", help=f"Such as 0 or 0.0.0.1. {_FOLLOWS}")
    ] = None,
    hello: Annotated[
        str | None, typer.Option(metavar="TIME", help=f"The hello interval. {_FOLLOWS}")
    ] = None,
    dead: Annotated[
        str | None, typer.Option(metavar="TIME", help=f"The dead interval. {_FOLLOWS}")
    ] = None,
    mtu: Annotated[
        int | None,
        typer.Option(metavar="BYTES", min=576, max=65535, help="Claim this MTU."),
    ] = None,
    password: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT",
            envvar="ROUTERD_OSPF_PASSWORD",
            help="The link's plain password or, with --key-id, its MD5 key.",
        ),
    ] = None,
    key_id: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=255, help="The MD5 key's id.")
    ] = None,
) -> None:
    """Present a live lab to a real router, as an OSPF-TE area behind one adjacency."""
    import asyncio

    from routerd.gateway.driver import Driver
    from routerd.gateway.raw_socket import RawSocket
    from routerd.gateway.speaker.config import Choices
    from routerd.packets.authentication import Authentication

    if key_id is not None and password is None:
        raise InputError("--key-id needs the key, in --password or ROUTERD_OSPF_PASSWORD")
    choices = Choices(
        hello=_seconds("--hello", hello),
        dead=_seconds("--dead", dead),
        area=_area(area),
        mtu=mtu,
        authentication=Authentication(None if password is None else os.fsencode(password), key_id),
    )
    if choices.hello and choices.dead and choices.dead <= choices.hello:
        raise InputError("--dead must be longer than --hello")
    with closing(RawSocket(interface)) as raw:
        driver = Driver(lab, at, raw, choices, _tell, _warn)
        _introduce(driver, at, interface)
        try:
            asyncio.run(driver.run())
        finally:
            _tell(_counts(driver.speaker.journal))


def _seconds(flag: str, text: str | None) -> int | None:
    from routerd.units import SECOND, parse_duration

    if text is None:
        return None
    try:
        seconds, rest = divmod(parse_duration(text), SECOND)
    except ValueError as error:
        raise InputError(f"{flag}: {error}") from None
    if rest or not 1 <= seconds <= 0xFFFF:
        raise InputError(f"{flag} takes whole seconds, from 1 to 65535")
    return seconds


def _area(text: str | None) -> int | None:
    if text is None:
        return None
    try:
        return int(IPv4Address(int(text) if text.isdecimal() else text))
    except ValueError:
        raise InputError(f"--area: '{text}' is not an area; write 0 or 0.0.0.1, say") from None


def _introduce(driver: "Driver", at: str, interface: str) -> None:
    from routerd.packets.addresses import router_id
    from routerd.packets.ipv4 import dotted

    names, translation = driver.network.names, driver.area.translation
    _tell(
        f"presenting {len(names):,} routers and {len(driver.network.links) // 2:,} links on"
        f" {interface}, as {at} ({dotted(router_id(driver.router))}); Ctrl-C withdraws them"
    )
    bits = [f"{color} is bit {bit}" for color, bit in translation.color_bits.items()]
    numbers = [f"{srlg} is {number}" for srlg, number in translation.srlg_numbers.items()]
    for kind, meanings in (("colors", bits), ("shared-risk groups", numbers)):
        if meanings:
            _tell(f"{kind}: {', '.join(meanings)}")
    first, last = dotted(router_id(0)), dotted(router_id(len(names) - 1))
    _warn(f"the real router will install routes to {first} – {last}, which carry no traffic")


def _counts(journal: "Journal") -> str:
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in journal.dropped.most_common())
    dropped = f"dropped {journal.dropped.total():,}" + (f" ({reasons})" if reasons else "")
    return (
        f"sent {journal.sent:,} packets, received {journal.received:,}, {dropped};"
        f" retransmitted {journal.retransmitted:,} LSAs"
    )


def _tell(line: str) -> None:
    with suppress(OSError):  # a terminal that has closed must not keep the lab from being withdrawn
        say(line)
        sys.stdout.flush()


def _warn(line: str) -> None:
    with suppress(OSError):
        note(f"note: {line}")
