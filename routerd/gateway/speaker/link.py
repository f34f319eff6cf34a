"""The link to the real router: what both ends must agree on, and the packets that cross it.

1. The area, the hello and dead intervals and a smaller MTU are taken from the real router, unless
   the user has chosen them. A packet that contradicts a choice is dropped, and the user is told.
2. So is one that fails authentication, and a hello that shows the link to be taken for a LAN.
3. A packet fits the MTU of both ends. Only an LSA that is too large alone is left to IP to split.
"""

from routerd.gateway.speaker.config import SpeakerConfig
from routerd.gateway.speaker.journal import DroppedError, Journal
from routerd.packets import ipv4, ospf
from routerd.packets.addresses import router_id
from routerd.packets.decoding import DecodeError
from routerd.packets.ipv4 import dotted
from routerd.packets.lsa import EXTERNAL_OPTION, NSSA_OPTION
from routerd.units import SECOND

MIN_MTU = 576

_USUAL_HELLO = 10
_HELLOS_TO_DEATH = 4


class Link:
    """The terms in force, and the `outbox` of OSPF packets for 224.0.0.5."""

    def __init__(self, config: SpeakerConfig, journal: Journal) -> None:
        choices = self._choices = config.choices
        self.interface = config.interface
        self.router_id = router_id(config.router)
        self.area = choices.area or 0
        self.hello = choices.hello or _USUAL_HELLO
        self.dead = choices.dead or _HELLOS_TO_DEATH * self.hello
        self.options = EXTERNAL_OPTION
        """The kind of area."""
        self.mtu = self._own_mtu = choices.mtu or min(config.interface.mtu, ipv4.MAX_SIZE)
        self.outbox: list[bytes] = []
        self._date = config.date
        self._journal = journal

    @property
    def hello_gap(self) -> int:
        """An interval of 0 stands for several hellos a second."""
        return self.hello * SECOND or self.dead * SECOND // _HELLOS_TO_DEATH

    @property
    def retransmit_gap(self) -> int:
        """The usual 5 s, or 2 s or 4 s on a link with quick hellos."""
        return min(5, 2 * max(1, self.hello)) * SECOND

    @property
    def room(self) -> int:
        """Rule 3: the bytes that a packet's body may take."""
        overhead = ipv4.HEADER_SIZE + ospf.HEADER_SIZE + self._choices.authentication.trailer_size
        return min(self.mtu, self.interface.mtu) - overhead

    def send(self, now: int, body: ospf.Body) -> None:
        """Put a packet in the outbox."""
        packet = ospf.Packet(self.router_id, body, self.area)
        self.outbox.append(self._choices.authentication.sign(packet, self._date + now // SECOND))
        self._journal.sent += 1

    def authenticate(self, packet: ospf.Packet, data: bytes) -> int:
        """Rule 2. Gives the packet's sequence number, or 0 if it has none."""
        try:
            return self._choices.authentication.check(packet, data)
        except DecodeError as error:
            raise DroppedError(
                "authentication",
                f"authentication does not match that of {dotted(packet.router)}: {error};"
                " --password sets a plain password, and with --key-id an MD5 key",
            ) from None

    def agree_on_hello(self, packet: ospf.Packet, hello: ospf.Hello) -> None:
        """Rules 1 and 2."""
        choices, router = self._choices, dotted(packet.router)
        if choices.area not in (None, packet.area):
            raise DroppedError(
                "area",
                f"{router} is in area {dotted(packet.area)}, and the gateway in area"
                f" {dotted(self.area)}; leave out --area to follow the router",
            )
        if choices.hello not in (None, hello.interval) or choices.dead not in (None, hello.dead):
            raise DroppedError(
                "intervals",
                f"{router} has a hello interval of {hello.interval}s and a dead interval of"
                f" {hello.dead}s, and the gateway {self.hello}s and {self.dead}s;"
                " leave out --hello and --dead to follow the router",
            )
        if hello.designated or hello.backup:
            raise DroppedError(
                "network type",
                f"{router} takes the link for a broadcast network, and the gateway is"
                " point-to-point; set `ip ospf network point-to-point` on the router's interface",
            )
        if not hello.dead:
            raise DecodeError("value", "a hello has a dead interval of 0")
        self.area, self.hello, self.dead = packet.area, hello.interval, hello.dead
        self.options = hello.options & (EXTERNAL_OPTION | NSSA_OPTION)

    def agree_on_mtu(self, now: int, neighbor: int, mtu: int) -> None:
        """Rule 1. A router that does not want its MTU checked states 0."""
        ours = self._own_mtu
        differs = f"{dotted(neighbor)} has an MTU of {mtu}, and the gateway of {ours}"
        if mtu > ours or 0 < mtu < (self._choices.mtu or min(MIN_MTU, ours)):
            raise DroppedError(
                "mtu",
                f"{differs}; give both interfaces the same MTU and start the gateway again,"
                f" or claim the router's with --mtu {mtu}",
            )
        self.mtu = mtu or ours
        if self.mtu < ours:
            self._journal.warn(now, "smaller mtu", f"{differs}; the gateway keeps to {mtu}")
