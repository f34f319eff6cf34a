import random

import pytest

from routerd.gateway.speaker.exchange import Stage
from routerd.gateway.speaker.flooding import BURST, BURST_GAP
from routerd.packets import ipv4, ospf
from routerd.packets.addresses import router_id
from routerd.packets.authentication import Authentication
from routerd.packets.lsa import FIRST_SEQUENCE, LAST_SEQUENCE, Lsa, make_lsa
from routerd.packets.lsa_bodies import (
    TO_ROUTER,
    RouterBody,
    RouterLink,
    encode_body,
    router_key,
    te_key,
)
from routerd.packets.te import TeBody, TeLink
from routerd.units import SECOND
from tests.gateway.peer import HIGH, LOW, OWN_ADDRESS, PEER_ADDRESS, Peer, Wire

OWN = router_key(router_id(0))
both_roles = pytest.mark.parametrize("peer_id", [LOW, HIGH], ids=["master", "slave"])


def key(number):
    return te_key(router_id(number % 1000), number)


def te(metric):
    return TeBody(links=(TeLink(id=1, metric=metric),))


def area(size, metric=1):
    return {key(number): te(metric) for number in range(size)}


def started(peer=None, size=3, seconds=5, **options):
    wire = Wire(peer or Peer(), **options)
    wire.speaker.present(0, area(size))
    wire.run(seconds)
    return wire


def presented(wire):
    """What the peer holds, but for the speaker's own router LSA."""
    return {key: body for key, body in wire.peer.standing().items() if key != OWN}


def is_full(wire):
    return wire.speaker.exchange.stage == Stage.FULL and wire.peer.state == "done"


@both_roles
def test_peer_gets_the_whole_area_and_a_link_back_to_itself(peer_id):
    wire = started(Peer(peer_id), size=200)
    assert is_full(wire)
    assert wire.speaker.exchange.is_master == (peer_id == LOW)
    assert presented(wire) == area(200)
    assert wire.peer.standing()[OWN].links == (RouterLink(TO_ROUTER, peer_id, OWN_ADDRESS, 1),)
    journal = wire.speaker.journal
    assert (journal.retransmitted, journal.warnings, wire.peer.too_soon) == (0, [], 0)


@both_roles
@pytest.mark.parametrize("seed", range(8))
def test_peer_ends_with_the_latest_through_loss_changes_and_restarts(peer_id, seed):
    draw, truth = random.Random(seed), area(90)
    wire = started(Peer(peer_id), size=90, seconds=0, loss=0.3, seed=seed)
    for _ in range(60):
        wire.run(draw.choice([0.001, 0.003, 0.3, 2]))
        changes = {key(draw.randrange(90)): draw.choice([None, te(2), te(3)]) for _ in range(4)}
        truth |= changes
        wire.speaker.present(wire.now, changes)
        if (fate := draw.random()) < 0.04:
            wire.peer = Peer(peer_id)
        elif fate < 0.08:
            wire.start_speaker()
            wire.speaker.present(wire.now, truth)
    wire.run(200)
    wire.loss = 0
    wire.run(20)
    assert presented(wire) == {key: body for key, body in truth.items() if body}
    wire.loss = 0.1
    wire.speaker.leave(wire.now)
    wire.run(30)
    assert wire.speaker.is_finished
    assert wire.peer.standing() == {}


@both_roles
def test_change_at_any_moment_of_the_exchange_arrives(peer_id):
    for steps in range(12):
        wire = started(Peer(peer_id), size=100, seconds=0)
        while wire.speaker.exchange.stage == Stage.IDLE:
            wire.run(0.001)
        wire.run(steps / 1000)
        changes = {key(0): te(2), key(1): None, key(99): None, key(100): te(2)}
        wire.speaker.present(wire.now, changes)
        wire.run(4)
        assert presented(wire) == {k: body for k, body in (area(100) | changes).items() if body}


def test_versions_of_an_lsa_are_paced_and_the_last_is_the_latest():
    wire = started()
    for metric in range(2, 42):
        wire.speaker.present(wire.now, {key(0): te(metric)})
        wire.run(0.1)
    wire.run(1.2)
    times = [at for at, _ in wire.lsas_sent(key(0)) if at >= 5 * SECOND]
    assert times == [at * SECOND // 10 for at in (50, 62, 74, 86, 98)]
    assert (presented(wire)[key(0)], wire.peer.too_soon) == (te(41), 0)


def test_lsa_is_sent_again_until_it_is_acknowledged():
    wire = started()
    wire.loss = 1
    wire.speaker.present(wire.now, {key(0): te(2)})
    wire.run(5)
    wire.loss = 0
    wire.run(20)
    sent = [(at, lsa.header.age) for at, lsa in wire.lsas_sent(key(0)) if at >= 5 * SECOND]
    assert sent == [(at * SECOND, at - 4) for at in (5, 7, 9, 11)]
    assert wire.speaker.journal.retransmitted == 3


@both_roles
@pytest.mark.parametrize("has_left", [False, True])
def test_restart_outranks_what_the_peer_holds_and_withdraws_the_rest(peer_id, has_left):
    wire = started(Peer(peer_id), size=150)
    for metric in (2, 3):
        wire.speaker.present(wire.now, area(150, metric))
        wire.run(2)
    if has_left:
        wire.speaker.leave(wire.now)
        wire.run(3)
    wire.start_speaker()
    wire.speaker.present(wire.now, area(140, 9))
    wire.run(8)
    assert presented(wire) == area(140, 9)
    assert wire.peer.database[key(0)].header.sequence == FIRST_SEQUENCE + 3


def test_last_sequence_number_is_withdrawn_before_the_first_is_used():
    peer = Peer()
    peer.database[key(0)] = make_lsa(key(0), LAST_SEQUENCE - 1, encode_body(te(7)))
    wire = started(peer)
    assert peer.database[key(0)].header.sequence == LAST_SEQUENCE
    wire.speaker.present(wire.now, {key(0): te(2)})
    wire.run(0.0015)
    assert peer.database.pop(key(0)).header.is_withdrawn
    wire.run(5)
    assert peer.database[key(0)].header.sequence == FIRST_SEQUENCE
    assert presented(wire)[key(0)] == te(2)


def test_lsas_are_refreshed_long_before_they_age_out():
    wire = started(Peer(interval=100, dead=400), seconds=4000)
    times = [at // SECOND for at, _ in wire.lsas_sent(key(0))]
    assert times[-2:] == [1800, 3600]
    assert wire.peer.database[key(0)].header.sequence == FIRST_SEQUENCE + 2


def test_real_routers_lsas_are_acknowledged_but_never_asked_for_or_sent():
    peer = Peer()
    # The second is of a real router that is in the tests' block, but is not of the lab.
    foreign = [make_lsa(router_key(id), 5, bytes(4)) for id in (LOW, router_id(1000))]
    peer.database = {lsa.header.key: lsa for lsa in foreign}
    wire = started(peer)
    peer.outbox.append(ospf.Update(tuple(foreign)))
    wire.run(1)
    wire.speaker.leave(wire.now)
    wire.run(5)
    assert peer.acknowledged == [lsa.header for lsa in foreign]
    assert list(peer.standing()) == [lsa.header.key for lsa in foreign]
    assert not any(isinstance(body, ospf.Request) for _, _, body in wire.sent)


def test_leaving_withdraws_everything_and_ends_the_adjacency():
    wire = started(size=50)
    wire.speaker.present(wire.now, {key(0): te(2)})
    wire.run(0.1)
    wire.speaker.leave(wire.now)
    wire.speaker.present(wire.now, {key(77): te(2)})
    wire.run(1.2)
    assert wire.speaker.is_finished
    assert (wire.peer.standing(), wire.peer.state, wire.peer.too_soon) == ({}, "down", 0)
    assert wire.speaker.journal.news[-1] == "the lab is withdrawn from 10.255.0.1"


def test_leaving_a_deaf_peer_ends_and_says_that_it_is_not_clean():
    wire = started(Peer(dead=1000))
    wire.loss = 1
    wire.speaker.leave(wire.now)
    wire.run(8)
    assert wire.speaker.is_finished
    assert "has not confirmed" in wire.speaker.journal.warnings[-1]


def test_leaving_with_no_neighbour_is_instant():
    wire = started(loss=1, seconds=31)
    wire.speaker.leave(wire.now)
    assert wire.speaker.is_finished
    [warning] = wire.speaker.journal.warnings
    assert warning.startswith("no router has been heard on eth1")


def test_silent_neighbour_dies_after_the_dead_interval():
    wire = started(seconds=5.5)
    wire.loss = 1
    wire.run(11.4)
    assert is_full(wire)
    wire.run(0.2)
    assert wire.speaker.journal.news[-1].endswith("down: no agreeable hello has come for 12s")


def test_rival_for_the_same_lsas_makes_the_speaker_stop_and_withdraw_nothing():
    wire = started()
    for _ in range(5):
        assert wire.speaker.failure is None
        sequence = wire.peer.database[key(1)].header.sequence + 1
        wire.peer.outbox.append(ospf.Update((make_lsa(key(1), sequence, b""),)))
        wire.run(5)
    assert "also speaks as 198.18.0.2" in wire.speaker.failure
    assert len(presented(wire)) == 3


MD5 = Authentication(b"secret", 7)


@both_roles
def test_terms_are_taken_from_the_peer_and_packets_fit_its_mtu(peer_id):
    peer = Peer(peer_id, mtu=600, area=9, password=MD5, interval=3, dead=7)
    wire = started(peer, size=100, seconds=20, authentication=MD5)
    assert presented(wire) == area(100)
    assert 560 < max(size for _, size, _ in wire.sent) <= 600
    [news] = wire.speaker.journal.news
    assert news.endswith("is Full: area 0.0.0.9, hello 3s, dead 7s, MTU 600")
    hellos = [at for at, _, body in wire.sent if isinstance(body, ospf.Hello)]
    assert hellos[-1] - hellos[-2] == 3 * SECOND


def test_several_hellos_a_second_are_matched():
    wire = started(Peer(interval=0, dead=1))
    assert is_full(wire)
    assert sum(isinstance(body, ospf.Hello) for _, _, body in wire.sent) >= 20


@pytest.mark.parametrize(
    ("theirs", "ours", "reason", "words"),
    [
        ({}, {"hello": 10}, "intervals", "of 1s and a dead interval of 12s, and the gateway 10s"),
        ({}, {"dead": 40}, "intervals", "leave out --hello and --dead"),
        ({"area": 1}, {"area": 0}, "area", "in area 0.0.0.1, and the gateway in area 0.0.0.0"),
        ({"designated": PEER_ADDRESS}, {}, "network type", "ip ospf network point-to-point"),
        ({"mtu": 9000}, {}, "mtu", "MTU of 9000, and the gateway of 1500"),
        ({"mtu": 1400}, {"mtu": 1500}, "mtu", "--mtu 1400"),
        ({"password": MD5}, {}, "authentication", "MD5 with key id 7, and we use no"),
        ({}, {"authentication": MD5}, "authentication", "no authentication, and we use MD5"),
        (
            {"password": Authentication(b"other", 7)},
            {"authentication": MD5},
            "authentication",
            "its MD5 key is not ours",
        ),
        (
            {"password": Authentication(b"secret", 1)},
            {"authentication": MD5},
            "authentication",
            "its key id is 1, and ours is 7",
        ),
        (
            {"password": Authentication(b"one")},
            {"authentication": Authentication(b"two")},
            "authentication",
            "its password is not ours",
        ),
        ({"router_id": router_id(5)}, {}, "router id", "198.18.0.6, is also that of one of"),
    ],
)
def test_mismatch_is_told_once_in_plain_words(theirs, ours, reason, words):
    wire = started(Peer(**theirs), seconds=50, **ours)
    [warning] = wire.speaker.journal.warnings
    assert words in warning
    assert wire.speaker.journal.dropped[reason] > 10
    assert wire.peer.database == {}


def test_claimed_mtu_is_stated_but_packets_fit_the_interface():
    wire = started(Peer(mtu=9000), size=200, mtu=9000)
    assert presented(wire) == area(200)
    assert max(size for _, size, _ in wire.sent) <= 1500


def test_lsa_that_is_larger_than_the_mtu_travels_alone():
    wire = started()
    hub = RouterBody(tuple(RouterLink(TO_ROUTER, n, n, 1) for n in range(200)))
    wire.speaker.present(wire.now, {key(7): te(1), router_key(router_id(1)): hub, key(8): te(1)})
    wire.run(1)
    assert presented(wire)[router_key(router_id(1))] == hub
    assert [len(body.lsas) for _, size, body in wire.sent if size > 1500] == [1]


def test_peer_without_opaque_lsas_gets_none_and_the_user_is_told():
    wire = started(Peer(options=0x02))
    assert list(wire.peer.database) == [OWN]
    assert "capability opaque" in wire.speaker.journal.warnings[0]


def test_replayed_digest_is_dropped():
    wire = started(Peer(password=MD5), seconds=1, authentication=MD5)
    goodbye = wire.datagram(ospf.Hello(interval=1, dead=12))
    wire.run(3)
    wire.speaker.receive(wire.now, goodbye)
    assert is_full(wire)
    assert wire.speaker.journal.dropped["replay"] == 1


def test_what_is_malformed_or_from_a_stranger_is_counted_and_changes_nothing():
    wire = started()
    speaker, hello = wire.speaker, ospf.Hello(interval=1, dead=12)
    whole, lsa = wire.datagram(hello), make_lsa(key(0), 99, bytes(4))
    for data in (b"", whole[:-1], whole[:-1] + b"\1", wire.datagram(hello, router=77)):
        speaker.receive(wire.now, data)
    speaker.receive(wire.now, wire.datagram(ospf.Update((Lsa(lsa.header, b"\1\0\0\0"),))))
    assert speaker.journal.dropped == {"malformed": 4, "other router": 1}
    assert is_full(wire)
    assert speaker.outbox == []


@both_roles
def test_speaker_recovers_from_any_damaged_packets_with_good_checksums(peer_id):
    wire, draw = started(Peer(peer_id)), random.Random(2)
    lsa = wire.peer.database[key(0)]
    bodies = [
        ospf.Hello(interval=1, dead=12, neighbors=(router_id(0),)),
        ospf.Description(1500, 0x42, 7, 1, (lsa.header,)),
        ospf.Request((key(0),)),
        ospf.Update((lsa,)),
        ospf.Acknowledgement((lsa.header,)),
    ]
    for _ in range(600):
        data = bytearray(ospf.encode_packet(ospf.Packet(peer_id, draw.choice(bodies))))
        data[draw.randrange(len(data))] = draw.choice([0, 1, 255, draw.randrange(256)])
        data[12:14] = bytes(2)
        data[12:14] = ipv4.internet_checksum(data[:16] + data[24:]).to_bytes(2)
        datagram = ipv4.Datagram(PEER_ADDRESS, ospf.ALL_ROUTERS, ipv4.OSPF, bytes(data))
        wire.speaker.receive(wire.now, ipv4.encode_datagram(datagram))
        wire.run(0.02)
    wire.run(30)
    assert is_full(wire)
    assert presented(wire) == area(3)
    assert wire.speaker.journal.dropped["malformed"] > 20


def test_many_changes_leave_in_bursts():
    wire = started(size=800)
    wire.sent.clear()
    wire.speaker.present(wire.now, area(800, 2))
    wire.run(1)
    times = [at for at, _, body in wire.sent if isinstance(body, ospf.Update)]
    assert min(b - a for a, b in zip(times, times[BURST:], strict=False)) == BURST_GAP
    assert presented(wire) == area(800, 2)
