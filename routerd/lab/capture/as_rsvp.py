"""Signals, as RSVP-TE packets.

1. `Setup` is a Path, and `Release` a PathTear. Both are addressed from the call's source to its
   destination, with the option that makes each router look at them.
2. `Confirm` is a Resv, and `Crankback`, `Broken` and `Preempted` are PathErrs. Those are addressed
   to the neighbour.
3. A route is the address at which each of its links ends, which tells parallel links apart. A Path
   lists the hops that lie ahead, and the Resv that answers it records the same ones.
"""

from routerd.lab.capture.sessions import Attempt, Sessions
from routerd.packets import rsvp
from routerd.packets.addresses import link_address, router_id
from routerd.packets.ipv4 import ROUTER_ALERT, RSVP, Datagram
from routerd.packets.translation import Translation
from routerd.topology.numbering import Numbering
from routerd.wire.messages import (
    Broken,
    Confirm,
    Crankback,
    EngineeredSetup,
    Preempted,
    Release,
    Setup,
    Signal,
)
from routerd.wire.request import NO_TERMS

_ERRORS = {Crankback: rsvp.NO_BANDWIDTH, Broken: rsvp.NO_ROUTE, Preempted: rsvp.PREEMPTED}
_AFFINITY_BITS = 32


class AsRsvp:
    """For one network. It is given the signals in the order in which they were sent."""

    def __init__(self, numbering: Numbering, translation: Translation) -> None:
        self._source = numbering.source
        bits = translation.color_bits.items()
        self._masks = {color: 1 << bit for color, bit in bits if bit < _AFFINITY_BITS}
        self._sessions = Sessions()

    def signal(self, at: int, link: int, signal: Signal) -> Datagram | None:
        """What is sent on a directed link; None if the signal's set-up has not been seen."""
        attempt = self._sessions.find(signal)
        if isinstance(signal, Setup):
            attempt = attempt or self._sessions.open(signal, self._source[signal.route[0]])
            return _downstream(attempt.lsp, self._path(link, signal, attempt.lsp))
        if attempt is None:
            return None
        if isinstance(signal, Confirm):
            return _upstream(link, _resv(link, signal, attempt))
        self._sessions.end(at, signal, attempt)
        if isinstance(signal, Release):
            return _downstream(attempt.lsp, rsvp.encode_path_tear(attempt.lsp, link_address(link)))
        finder = router_id(attempt.finders.setdefault(signal.link, self._source[link]))
        error = next(error for kind, error in _ERRORS.items() if isinstance(signal, kind))
        interface = link_address(signal.link)
        return _upstream(link, rsvp.encode_path_err(attempt.lsp, error, finder, interface))

    def _path(self, link: int, setup: Setup, lsp: rsvp.Lsp) -> bytes:
        terms = setup.terms if isinstance(setup, EngineeredSetup) else NO_TERMS
        affinities = None
        if terms.exclude or terms.include_any or terms.include_all:
            mask = self._mask
            affinities = (mask(terms.exclude), mask(terms.include_any), mask(terms.include_all))
        attributes = rsvp.Attributes(setup.call, terms.priority, terms.hold_priority, affinities)
        return rsvp.encode_path(lsp, link_address(link), _ahead(setup.route, link), attributes)

    def _mask(self, colors: tuple[str, ...]) -> int:
        return sum({self._masks.get(color, 0) for color in colors})


def _resv(link: int, confirm: Confirm, attempt: Attempt) -> bytes:
    hops = _ahead(confirm.route, link ^ 1)
    label = rsvp.IMPLICIT_NULL if len(hops) == 1 else attempt.label
    return rsvp.encode_resv(attempt.lsp, link_address(link), hops, label)


def _ahead(route: tuple[int, ...], link: int) -> list[int]:
    """Rule 3."""
    return [link_address(each ^ 1) for each in route[route.index(link) :]]


def _downstream(lsp: rsvp.Lsp, message: bytes) -> Datagram:
    """Rule 1."""
    destination = lsp.session.destination
    return Datagram(lsp.sender, destination, RSVP, message, rsvp.TTL, options=ROUTER_ALERT)


def _upstream(link: int, message: bytes) -> Datagram:
    """Rule 2."""
    return Datagram(link_address(link), link_address(link ^ 1), RSVP, message, rsvp.TTL)
