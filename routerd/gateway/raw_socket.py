"""A raw OSPF socket that sends and receives on one interface alone. It needs Linux."""

import errno
import fcntl
import os
import socket
import struct
import sys
from collections.abc import Iterator
from contextlib import suppress

from routerd.errors import InputError, suggest
from routerd.gateway.speaker.config import Interface
from routerd.packets import ipv4
from routerd.packets.ospf import ALL_ROUTERS

_GET_ADDRESS, _GET_MASK, _GET_MTU = 0x8915, 0x891B, 0x8921
_IP_MTU_DISCOVER, _MAY_FRAGMENT = 10, 0
_BUFFER = 4 << 20
_MOST_AT_ONCE = 256  # datagrams, so that a flood cannot keep the timers waiting
_GROUP = ipv4.dotted(ALL_ROUTERS)


class RawSocket:
    """What it receives has an IP header. What it sends gets one from the kernel."""

    def __init__(self, name: str) -> None:
        if not sys.platform.startswith("linux"):
            raise InputError("routerd gateway needs Linux")
        self._index = _index_of(name)
        self._socket = _open()
        try:
            self.interface = self._describe(name)
            self._confine(name)
        except OSError as error:
            self.close()
            if error.errno == errno.EADDRNOTAVAIL:
                cause = f"{name} has no IPv4 address; give it one in the real router's subnet"
                raise InputError(cause) from None
            raise InputError(f"cannot speak OSPF on {name}: {error.strerror}") from None

    def fileno(self) -> int:
        return self._socket.fileno()

    def close(self) -> None:
        self._socket.close()

    def is_gone(self) -> bool:
        """Whether the interface has been removed."""
        return all(index != self._index for index, _ in socket.if_nameindex())

    def send(self, packet: bytes) -> None:
        """Raises `OSError`. A packet that finds the buffer full is lost, as on any link."""
        with suppress(BlockingIOError):
            self._socket.sendto(packet, (_GROUP, 0))

    def receive(self) -> Iterator[bytes]:
        """Datagrams that have arrived."""
        with suppress(OSError):
            for _ in range(_MOST_AT_ONCE):
                yield self._socket.recv(ipv4.MAX_SIZE)

    def _describe(self, name: str) -> Interface:
        request = os.fsencode(name).ljust(40, b"\0")
        address, mask, mtu = (
            fcntl.ioctl(self._socket, what, request) for what in (_GET_ADDRESS, _GET_MASK, _GET_MTU)
        )
        return Interface(
            name,
            int.from_bytes(address[20:24]),
            int.from_bytes(mask[20:24]),
            int.from_bytes(mtu[16:20], sys.byteorder),
        )

    def _confine(self, name: str) -> None:
        option, ip = self._socket.setsockopt, socket.IPPROTO_IP
        option(socket.SOL_SOCKET, socket.SO_BINDTODEVICE, os.fsencode(name))
        self._socket.setblocking(False)
        list(self.receive())  # what came before it was bound may be from any interface
        group = struct.pack(
            "4s4si", ALL_ROUTERS.to_bytes(4), self.interface.address.to_bytes(4), self._index
        )
        option(ip, socket.IP_ADD_MEMBERSHIP, group)
        option(ip, socket.IP_MULTICAST_IF, group)
        option(ip, socket.IP_MULTICAST_TTL, 1)
        option(ip, socket.IP_MULTICAST_LOOP, 0)
        option(ip, socket.IP_TOS, ipv4.NETWORK_CONTROL)
        option(ip, _IP_MTU_DISCOVER, _MAY_FRAGMENT)
        option(socket.SOL_SOCKET, socket.SO_RCVBUF, _BUFFER)
        option(socket.SOL_SOCKET, socket.SO_SNDBUF, _BUFFER)


def _index_of(name: str) -> int:
    indexes = {known: index for index, known in socket.if_nameindex()}
    if name not in indexes:
        hint = suggest(name, indexes) or f"; the interfaces are {', '.join(indexes)}"
        raise InputError(f"there is no interface '{name}'{hint}")
    return indexes[name]


def _open() -> socket.socket:
    try:
        return socket.socket(socket.AF_INET, socket.SOCK_RAW, ipv4.OSPF)
    except PermissionError:
        raise InputError(
            "the gateway has no permission to open a raw socket, which OSPF needs;"
            " run it as root, or with the capability CAP_NET_RAW"
        ) from None
    except OSError as error:
        raise InputError(f"cannot open a raw socket: {error.strerror}") from None
