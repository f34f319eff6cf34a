"""The OSPF database that a listener has after some packets, with the signs of what it missed.

1. The newest version of each LSA counts, by OSPF's own order, if its checksum is right.
2. Routers forget an LSA that was withdrawn, and may later number it from the start again. So a
   version that was made after the withdrawal is the newer, whatever its number.
3. Descriptions and acknowledgements only name LSAs. They show which ones were not captured.
"""

from routerd.packets import ospf
from routerd.packets.lsa import AREA_OPAQUE, NETWORK, ROUTER, Lsa, LsaHeader, LsaKey, compare
from routerd.topology.formats.dumps.ospf_database import check_count

_Key = tuple[int, LsaKey]  # with the area

_LEAST_INTERVAL = 5  # seconds between two versions of an LSA: RFC 2328's MinLSInterval


class Listener:
    """Keeps only the LSAs that say something of the topology."""

    def __init__(self) -> None:
        self.lsas: dict[_Key, Lsa] = {}
        self.damaged = 0
        self._withdrawn_at: dict[_Key, float] = {}
        self._named: dict[_Key, LsaHeader] = {}

    def hear(self, packet: ospf.Packet, time: float) -> None:
        """Take in a packet. `time` is in seconds."""
        body = packet.body
        if isinstance(body, ospf.Update):
            for lsa in body.lsas:
                if lsa.header.type in (ROUTER, NETWORK, AREA_OPAQUE):
                    self._update((packet.area, lsa.header.key), lsa, time)
        elif isinstance(body, ospf.Description | ospf.Acknowledgement):
            for header in body.headers:
                if header.type == AREA_OPAQUE and header.id >> 24 == 1:
                    key = packet.area, header.key
                    if compare(header, self._named.setdefault(key, header)) > 0:
                        self._named[key] = header
        check_count(max(len(self.lsas), len(self._named)))

    def missed(self) -> int:
        """Rule 3: the TE LSAs whose newest version was named, but not seen."""
        return sum(
            compare(header, self.lsas[key].header) > 0 and not self.lsas[key].header.is_withdrawn
            if key in self.lsas
            else not header.is_withdrawn
            for key, header in self._named.items()
        )

    def _update(self, key: _Key, lsa: Lsa, time: float) -> None:
        header, held = lsa.header, self.lsas.get(key)
        is_newer = held is None or compare(header, held.header) > 0
        if not (is_newer or self._starts_again(key, header, time)):
            return
        if not lsa.is_intact:
            self.damaged += 1
            return
        self.lsas[key] = lsa
        if not is_newer:
            self._named.pop(key, None)
        if header.is_withdrawn:
            self._withdrawn_at[key] = time
        else:
            self._withdrawn_at.pop(key, None)

    def _starts_again(self, key: _Key, header: LsaHeader, time: float) -> bool:
        """Rule 2."""
        since = time - self._withdrawn_at.get(key, time)
        return not header.is_withdrawn and since >= max(header.seconds, _LEAST_INTERVAL)
