"""Finds the IPv4 datagram in a captured frame, by the link types that tcpdump.org lists."""

from routerd.packets.decoding import DecodeError

_IPV4, _MPLS = b"\x08\x00", b"\x88\x47"
_VLANS = (b"\x81\x00", b"\x88\xa8", b"\x91\x00")
_GRE = 47
_ETHER_TYPED = {  # where the EtherType is, and where the payload starts
    1: (12, 14),  # Ethernet
    104: (2, 4),  # Cisco HDLC
    113: (14, 16),  # Linux cooked
    276: (0, 20),  # Linux cooked, version 2
}
_RAW = (12, 14, 101, 228)
_LOOPBACK = (0, 108)
_LOOPBACK_IPV4 = (b"\2\0\0\0", b"\0\0\0\2")
_PPP = (9, 50)
_MOST_TUNNELS = 4


def ipv4_in(link_type: int, frame: bytes) -> bytes | None:
    """The datagram, from within any VLAN, MPLS or GRE headers. None if the frame has another."""
    if link_type in _ETHER_TYPED:
        at, start = _ETHER_TYPED[link_type]
        data = _by_ether_type(frame[at : at + 2], frame, start)
    elif link_type in _RAW:
        data = frame
    elif link_type in _LOOPBACK:
        data = frame[4:] if frame[:4] in _LOOPBACK_IPV4 else b""
    elif link_type in _PPP:
        data = frame.removeprefix(b"\xff\3")
        data = data[2:] if data.startswith(b"\0\x21") else _by_ether_type(frame[2:4], frame, 4)
    else:
        raise DecodeError("type", f"link type {link_type} is not one that routerd reads")
    for _ in range(_MOST_TUNNELS):
        if len(data) < 24 or data[9] != _GRE or int.from_bytes(data[6:8]) & 0x3FFF:
            break
        gre = data[4 * (data[0] & 0xF) :]
        optional = (int.from_bytes(gre[:1]) & 0xB0).bit_count()  # checksum, key, sequence
        data = _by_ether_type(gre[2:4], gre, 4 + 4 * optional)
    return data if data and data[0] >> 4 == 4 else None


def _by_ether_type(kind: bytes, frame: bytes, start: int) -> bytes:
    while kind in _VLANS:
        kind, start = frame[start + 2 : start + 4], start + 4
    while kind == _MPLS and start + 4 <= len(frame):
        kind, start = _IPV4 if frame[start + 2] & 1 else _MPLS, start + 4
    return frame[start:] if kind == _IPV4 else b""
