"""A model of a real router, from RFC 2328, on a link to a speaker in virtual time."""

import random
from heapq import heappop, heappush
from itertools import count

from routerd.gateway.speaker.config import Choices, Interface, SpeakerConfig
from routerd.gateway.speaker.speaker import Speaker
from routerd.packets import ipv4, ospf
from routerd.packets.authentication import Authentication
from routerd.packets.lsa import AREA_OPAQUE, compare
from routerd.packets.lsa_bodies import decode_body
from routerd.packets.ospf import INITIAL, MASTER, MORE
from routerd.units import MILLISECOND, SECOND

LOW, HIGH = 0x0AFF0001, 0xCB007101
"""Router ids below and above the lab's."""
PEER_ADDRESS, OWN_ADDRESS = 0xC0000201, 0xC0000202


class Peer:
    """It holds a database, takes either role, and ignores a version that comes too soon."""

    def __init__(self, router_id=LOW, mtu=1500, area=0, options=0x42, password=None, **hello):
        self.id, self.mtu, self.area, self.options = router_id, mtu, area, options
        self.authentication = password or Authentication()
        self.hello = {"interval": 1, "dead": 12} | hello
        self.database, self.installed, self.acknowledged = {}, {}, []
        self.too_soon, self.neighbor, self.sequence, self.outbox = 0, None, 1000, []
        self.reset()

    def reset(self):
        self.state, self.last, self.wanted, self.asked = "down", None, {}, set()

    def standing(self):
        live = (lsa for lsa in self.database.values() if not lsa.header.is_withdrawn)
        return {lsa.header.key: decode_body(lsa) for lsa in live}

    def tick(self):
        neighbors = () if self.neighbor is None else (self.neighbor,)
        self.outbox.append(ospf.Hello(neighbors=neighbors, **self.hello))
        if self.state == "start" or (self.state == "exchange" and self.id > self.neighbor):
            self.outbox.append(self.last)
        self.ask()

    def receive(self, now, packet):
        body = packet.body
        if isinstance(body, ospf.Hello):
            self.neighbor = packet.router
            if self.id not in body.neighbors:
                self.reset()
            elif self.state == "down":
                self.claim()
        elif isinstance(body, ospf.Description):
            if self.state != "down" and body.mtu <= self.mtu:
                self.on_description(body)
        elif self.state in ("down", "start"):
            return
        elif isinstance(body, ospf.Request):
            self.outbox += [ospf.Update((self.database[key],)) for key in body.keys]
        elif isinstance(body, ospf.Update):
            self.on_update(now, body)
        else:
            self.acknowledged += body.headers

    def claim(self):
        self.reset()
        self.state, self.sequence = "start", self.sequence + 100
        self.summary = [self.database[key].header for key in self.standing()]
        self.describe(INITIAL | MORE | MASTER, ())

    def describe(self, flags, headers):
        self.last = ospf.Description(self.mtu, self.options, flags, self.sequence, headers)
        self.outbox.append(self.last)

    def describe_more(self, role):
        headers, self.summary = tuple(self.summary[:20]), self.summary[20:]
        self.describe(role | MORE * bool(self.summary), headers)

    def on_description(self, said):
        is_master = self.id > self.neighbor
        role = said.flags & (INITIAL | MASTER)
        if self.state == "start":
            is_answer = (role, said.sequence) == (0, self.sequence)
            if not (is_answer if is_master else role == INITIAL | MASTER):
                return
        elif said == self.heard:
            self.outbox += [] if is_master else [self.last]
            return
        elif self.state == "done" or (role, said.sequence) != (
            (0, self.sequence) if is_master else (MASTER, self.sequence + 1)
        ):
            self.claim()
            return
        self.state, self.heard = "exchange", said
        for header in said.headers:
            held = self.database.get(header.key)
            if held is None or compare(header, held.header) > 0:
                self.wanted[header.key] = header
        self.sequence = said.sequence + is_master
        if not is_master:
            self.describe_more(0)
        if not (said.flags | self.last.flags) & MORE:
            self.state = "done"
            self.ask()
        elif is_master:
            self.describe_more(MASTER)

    def ask(self):
        self.asked = set(keys := tuple(self.wanted)[:40])
        if keys:
            self.outbox.append(ospf.Request(keys))

    def on_update(self, now, update):
        taken = []
        for lsa in update.lsas:
            key, held = lsa.header.key, self.database.get(lsa.header.key)
            assert lsa.is_intact
            assert self.options & 0x40 or key.type != AREA_OPAQUE
            order = 1 if held is None else compare(lsa.header, held.header)
            if order < 0:
                self.outbox.append(ospf.Update((held,)))
            elif order > 0 and now < self.installed.get(key, -SECOND) + SECOND:
                self.too_soon += 1
            else:
                taken.append(lsa.header)
                if order > 0:
                    self.database[key], self.installed[key] = lsa, now
                self.wanted.pop(key, None)
        self.outbox.append(ospf.Acknowledgement(tuple(taken)))
        if self.asked and self.asked.isdisjoint(self.wanted):
            self.ask()


class Wire:
    """Carries packets both ways, and loses a share of them."""

    def __init__(self, peer, loss=0.0, seed=1, router_count=1000, **choices):
        self.peer, self.loss, self.draw = peer, loss, random.Random(seed)
        self.router_count, self.choices = router_count, Choices(**choices)
        self.now, self.tick_at, self.flying, self.serial = 0, 0, [], count()
        self.sent = []
        """The time, the size with its IP header, and the body, of each of the speaker's packets."""
        self.start_speaker()

    def start_speaker(self):
        self.speaker = Speaker(
            SpeakerConfig(
                router=0,
                router_count=self.router_count,
                interface=Interface("eth1", OWN_ADDRESS, 0xFFFFFFFC, 1500),
                choices=self.choices,
                date=5000,
            )
        )
        self.speaker.start(self.now)

    def datagram(self, body, router=None):
        packet = ospf.Packet(router or self.peer.id, body, self.peer.area)
        payload = self.peer.authentication.sign(packet, self.now // SECOND)
        return ipv4.encode_datagram(ipv4.Datagram(PEER_ADDRESS, ospf.ALL_ROUTERS, 89, payload))

    def run(self, seconds):
        end = self.now + round(seconds * SECOND)
        while True:
            self.carry_off()
            arrival = self.flying[0][0] if self.flying else end + 1
            due = min(arrival, self.tick_at, self.speaker.wake_at)
            if due > end:
                self.now = end
                return
            self.now = max(self.now, due)
            if due == arrival:
                _, _, receiver, what = heappop(self.flying)
                getattr(self, receiver).receive(self.now, what)
            elif due == self.tick_at:
                self.tick_at += self.peer.hello["interval"] * SECOND or SECOND // 4
                self.peer.tick()
            else:
                self.speaker.wake(self.now)

    def carry_off(self):
        packets = [("speaker", self.datagram(body)) for body in self.peer.outbox]
        for data in self.speaker.outbox:
            packets.append(("peer", packet := ospf.decode_packet(data)))
            self.sent.append((self.now, ipv4.HEADER_SIZE + len(data), packet.body))
        self.peer.outbox.clear()
        self.speaker.outbox.clear()
        for receiver, what in packets:
            if self.draw.random() >= self.loss:
                heappush(self.flying, (self.now + MILLISECOND, next(self.serial), receiver, what))

    def lsas_sent(self, key):
        updates = [(at, body) for at, _, body in self.sent if isinstance(body, ospf.Update)]
        return [(at, lsa) for at, body in updates for lsa in body.lsas if lsa.header.key == key]
