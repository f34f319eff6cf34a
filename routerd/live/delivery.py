"""Puts into words a message that a stepped lab has delivered."""

import re

from routerd.lab.lab import Lab
from routerd.live.messages import Delivery
from routerd.units import SECOND, format_bandwidth
from routerd.wire.messages import Advertisement, Crankback, Hello, Message, Setup


def kind_of(message: Message | bytes) -> str:
    """Such as `setup`. What crosses an impaired link is a sealed `datagram`."""
    if isinstance(message, bytes):
        return "datagram"
    words: list[str] = re.findall("[A-Z][a-z]+", type(message).__name__)
    return words[-1].lower()  # an EngineeredSetup is a setup too


def is_worth_a_step(message: Message | bytes, signalling_only: bool) -> bool:
    """Hellos never are: they go to and fro all the time."""
    return not isinstance(message, (Hello, Advertisement) if signalling_only else Hello)


def describe(lab: Lab, router: int, port: int, message: Message | bytes) -> Delivery:
    """The message that has just come to this port."""
    numbering, about = lab.numbering, ""
    if isinstance(message, Advertisement):
        free = f"has {format_bandwidth(message.available)} available"
        about = f": {numbering.label(message.link)} {free if message.up else 'is down'}"
    elif (call := getattr(message, "call", None)) is not None:
        about = f" of call {call}"
        if isinstance(message, Setup):
            about += f", for {format_bandwidth(message.reserve)}"
        elif isinstance(message, Crankback):
            about += f": {numbering.label(message.link)} has refused"
    link, kind = numbering.ports[router][port].link ^ 1, kind_of(message)
    sender, receiver = numbering.routers_on((link,))
    lost = f" (lost, as {receiver} is dead)" if router in lab.network.dead else ""
    return Delivery(lab.now / SECOND, link, kind, f"{sender} > {receiver}  {kind}{about}{lost}")
