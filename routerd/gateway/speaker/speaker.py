"""The wiring between the speaker's parts, and its life from start to finish.

A driver gives it an input, carries off `outbox` and what the `journal` has to tell, and wakes it
again at `wake_at`, until it `is_finished`.

1. A packet that is malformed, or is not for this adjacency, is dropped and counted.
2. The speaker's own router LSA names the real router while the adjacency is full.
3. An adjacency that does not become full is explained to the user.
4. To leave, it withdraws every LSA, waits a while for that to be acknowledged, and says goodbye.
5. If someone else originates the same LSAs, it leaves at once, and withdraws nothing of theirs.
"""

from collections.abc import Mapping

from routerd.gateway.speaker.adjacency import Adjacency
from routerd.gateway.speaker.config import SpeakerConfig
from routerd.gateway.speaker.exchange import Exchange, Stage
from routerd.gateway.speaker.flooding import Flooder
from routerd.gateway.speaker.journal import DroppedError, Journal
from routerd.gateway.speaker.link import Link
from routerd.gateway.speaker.origination import Originator
from routerd.packets import ospf
from routerd.packets.addresses import router_number
from routerd.packets.decoding import DecodeError
from routerd.packets.ipv4 import decode_datagram, dotted
from routerd.packets.lsa import LsaKey
from routerd.packets.lsa_bodies import (
    TO_ROUTER,
    LsaBody,
    RouterBody,
    RouterLink,
    encode_body,
    router_key,
)
from routerd.router.timers import Timers
from routerd.units import NEVER, SECOND

_COST = 1
_EXPLAIN_EVERY = 15 * SECOND
_LEAVING_TRIES = 4


class Speaker:
    """Speaks OSPF to one real router, for every router of a lab."""

    def __init__(self, config: SpeakerConfig) -> None:
        self.journal = journal = Journal()
        self.is_finished = False
        self.failure: str | None = None
        """Why it has finished, if nobody told it to."""
        self._router_count = config.router_count
        self._timers = timers = Timers()
        self._link = link = Link(config, journal)
        self.outbox = link.outbox
        self._originator = originator = Originator(timers, self._on_version, self._on_rival)
        self._flooder = flooder = Flooder(link, timers, journal, originator, self._is_ours)
        self.exchange = Exchange(
            link, timers, originator, flooder, config.date, self._on_full, self._on_broken
        )
        self._adjacency = Adjacency(link, timers, self.exchange.start, self._on_down)
        self._own_key = router_key(link.router_id)
        self._own_links: tuple[RouterLink, ...] = ()
        self._is_leaving = False
        self._fewest_owed = NEVER
        self._progress: tuple[int | None, Stage] = (None, Stage.IDLE)

    @property
    def wake_at(self) -> int:
        return NEVER if self.is_finished else self._timers.earliest

    def start(self, now: int) -> None:
        """Start to look for the real router."""
        self._originator.start(now)
        self._adjacency.greet(now)
        self._timers.every(now, _EXPLAIN_EVERY, 1.0, self._explain)

    def present(self, now: int, changes: Mapping[LsaKey, LsaBody | None]) -> None:
        """Set what these LSAs are to say. None withdraws one."""
        for key, body in () if self._is_leaving else changes.items():
            if key == self._own_key and isinstance(body, RouterBody):
                self._own_links = body.links
                self._present_self(now)
            else:
                self._originator.say(now, key, None if body is None else encode_body(body))

    def receive(self, now: int, datagram: bytes) -> None:
        """Rule 1: take an IP datagram that has come in on the interface."""
        if self.is_finished:
            return
        try:
            self._receive(now, datagram)
        except DecodeError as error:
            self.journal.drop(now, "malformed", f"dropped a malformed packet: {error}")
        except DroppedError as error:
            self.journal.drop(now, error.reason, error.advice)
        self._finish_if_clean(now)

    def wake(self, now: int) -> None:
        """Do what is due."""
        if not self.is_finished:
            self._timers.fire(now)
            self._finish_if_clean(now)

    def leave(self, now: int) -> None:
        """Rule 4."""
        if not self._is_leaving:
            self._is_leaving = True
            self._originator.withdraw_all(now)
            self._watch_leaving(now)
            self._finish_if_clean(now)

    def give_up(self, now: int) -> None:
        """Finish now, whatever the real router still holds."""
        if not self.is_finished:
            text = "the router has not confirmed that the lab is withdrawn; its routes end with"
            self.journal.warn(now, "leaving", f"{text} the adjacency, and its LSAs within an hour")
            self._finish(now)

    def _receive(self, now: int, data: bytes) -> None:
        datagram, address = decode_datagram(data), self._link.interface.address
        if datagram.source == address:
            return
        self.journal.received += 1
        packet = ospf.decode_packet(datagram.payload)
        if datagram.destination not in (ospf.ALL_ROUTERS, address):
            raise DroppedError("destination")
        sequence = self._link.authenticate(packet, datagram.payload)
        if self._is_ours(packet.router):
            raise DroppedError(
                "router id",
                f"the router's id, {dotted(packet.router)}, is also that of one of the lab's;"
                " give it one outside 198.18.0.0/16",
            )
        self._adjacency.admit(packet, sequence)
        self._dispatch(now, packet)

    def _dispatch(self, now: int, packet: ospf.Packet) -> None:
        body = packet.body
        if isinstance(body, ospf.Hello):
            self._adjacency.on_hello(now, packet, body)
        elif isinstance(body, ospf.Description):
            self._link.agree_on_mtu(now, packet.router, body.mtu)
            self._adjacency.confirm(now, packet.router)
            self.exchange.on_description(now, body)
        elif self.exchange.stage < Stage.DESCRIBING:
            raise DroppedError("no adjacency")
        elif isinstance(body, ospf.Update):
            self._on_update(now, body)
        elif isinstance(body, ospf.Acknowledgement):
            self._flooder.on_acknowledgement(now, body.headers)
        elif not self._flooder.on_request(now, body.keys):
            self._on_broken(now, "it has asked for an LSA that the gateway never had")

    def _on_update(self, now: int, update: ospf.Update) -> None:
        intact = [lsa for lsa in update.lsas if lsa.is_intact]
        for _ in range(len(update.lsas) - len(intact)):
            self.journal.drop(now, "malformed", "dropped an LSA with a wrong checksum")
        self._flooder.on_update(now, intact)
        self.exchange.on_arrived(now, (lsa.header.key for lsa in intact))

    def _is_ours(self, router_id: int) -> bool:
        number = router_number(router_id)
        return number is not None and number < self._router_count

    def _on_version(self, now: int, key: LsaKey) -> None:
        self._flooder.owe(now, key)

    def _present_self(self, now: int) -> None:
        """Rule 2."""
        links, neighbor = self._own_links, self._adjacency.neighbor
        if neighbor is not None and self.exchange.stage == Stage.FULL:
            links += (RouterLink(TO_ROUTER, neighbor, self._link.interface.address, _COST),)
        if not self._is_leaving:
            self._originator.say(now, self._own_key, encode_body(RouterBody(links)))

    def _on_full(self, now: int) -> None:
        link, journal = self._link, self.journal
        journal.forget_warnings()
        journal.news.append(
            f"the adjacency with {self._neighbor} is Full: area {dotted(link.area)},"
            f" hello {link.hello}s, dead {link.dead}s, MTU {link.mtu}"
        )
        if not self.exchange.takes_opaque:
            text = f"{self._neighbor} takes no opaque LSAs, so it gets no bandwidths"
            journal.warn(now, "opaque", f"{text}; on FRR, set `capability opaque`")
        self._present_self(now)

    def _on_down(self, now: int, cause: str) -> None:
        if self.exchange.stage == Stage.FULL:
            self.journal.news.append(f"the adjacency with {self._neighbor} is down: {cause}")
        self.exchange.stop()
        self._present_self(now)

    def _on_broken(self, now: int, cause: str) -> None:
        self._on_down(now, cause)
        if (neighbor := self._adjacency.neighbor) is not None:
            self.exchange.start(now, neighbor)

    @property
    def _neighbor(self) -> str:
        return dotted(self._adjacency.neighbor or 0)

    def _explain(self, now: int) -> None:
        """Rule 3."""
        neighbor, stage = progress = self._adjacency.neighbor, self.exchange.stage
        is_stuck, self._progress = progress == self._progress, progress
        if not is_stuck or stage == Stage.FULL or self.journal.has_warned("mtu"):
            return
        if neighbor is not None and stage == Stage.IDLE:
            text = f"{self._neighbor} does not hear the gateway; check its subnet and its filters"
        elif neighbor is not None:
            text = f"{self._neighbor} does not finish the exchange of databases; check that its"
            text += " interface is point-to-point, and that the link carries the whole MTU"
        elif not self.journal.received:
            text = f"no router has been heard on {self._link.interface.name}; check that OSPF is"
            text += " on at the other end, and that its interface is not passive"
        else:
            return
        self.journal.warn(now, "stuck", text)

    def _finish_if_clean(self, now: int) -> None:
        """Rule 4."""
        if not self._is_leaving or self.is_finished:
            return
        stage = self.exchange.stage
        if stage == Stage.FULL and not self._flooder.owed and not self._originator.held:
            self.journal.news.append(f"the lab is withdrawn from {self._neighbor}")
            self._finish(now)
        elif stage < Stage.DESCRIBING and not self._flooder.has_sent:
            self._finish(now)
        elif self._adjacency.neighbor is None:
            self.give_up(now)

    def _watch_leaving(self, now: int) -> None:
        """Rule 4: wait for as long as the neighbour makes headway."""
        owed = self._flooder.owed + len(self._originator.held)
        if owed >= self._fewest_owed:
            self.give_up(now)
            return
        self._fewest_owed = owed
        self._timers.at(now + _LEAVING_TRIES * self._link.retransmit_gap, self._watch_leaving)

    def _on_rival(self, now: int, key: LsaKey) -> None:
        """Rule 5."""
        self.failure = (
            f"another gateway or a real router also speaks as {dotted(key.router)} in this area,"
            " so this gateway has stopped"
        )
        self._finish(now)

    def _finish(self, now: int) -> None:
        if not self.is_finished:
            self.is_finished = True
            self._adjacency.say_goodbye(now)
