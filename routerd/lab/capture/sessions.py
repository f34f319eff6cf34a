"""What RSVP repeats in each message, and our signals leave to the set-up: session and traffic.

1. A call is a session, and each of its attempts is an LSP. So a retry, a move and a standby keep
   the session, and have a new LSP id.
2. Each source numbers its calls from 1. Tunnel ids have 16 bits, so each further 65,535 calls get
   an extended tunnel id of their own, in place of the source's address. No two calls share both.
3. An LSP is forgotten when its teardown is long past, and its session with the last one. A tunnel
   may return at any time, so its session is kept.
"""

from collections import Counter, deque
from itertools import count

from routerd.packets.addresses import router_id
from routerd.packets.rsvp import LABELS, MAX_ID, Lsp, Session, Traffic
from routerd.units import SECOND
from routerd.wire.messages import EngineeredSetup, Setup, Signal

_KEPT_FOR = 600 * SECOND
_FEWEST_KEPT, _MOST_KEPT = 10_000, 200_000
_USUAL_PACKET = 1500


class Attempt:
    """One route of a call."""

    def __init__(self, lsp: Lsp, label: int) -> None:
        self.lsp = lsp
        self.label = label
        self.has_ended = False
        self.finders: dict[int, int] = {}
        """By the link at fault, the router that first told of it."""


class _Call:
    def __init__(self, session: Session, is_tunnel: bool) -> None:
        self.session = session
        self.is_tunnel = is_tunnel
        self.attempts: dict[int, Attempt] = {}


class Sessions:
    """The calls that signals may still name."""

    def __init__(self) -> None:
        self._calls: dict[str, _Call] = {}
        self._placed: Counter[int] = Counter()  # by source
        self._extended_ids: dict[tuple[int, int], int] = {}
        self._serials = count()
        self._ended: deque[tuple[int, str, int]] = deque()  # when, call, attempt

    def find(self, signal: Signal) -> Attempt | None:
        """The attempt that a signal names, if its set-up has been seen."""
        call = self._calls.get(signal.call)
        return None if call is None else call.attempts.get(signal.attempt)

    def open(self, setup: Setup, source: int) -> Attempt:
        """Rule 1."""
        request = setup.request
        if (call := self._calls.get(setup.call)) is None:
            is_tunnel = isinstance(setup, EngineeredSetup) and setup.terms.is_tunnel
            session = self._new_session(source, request.destination)
            call = self._calls[setup.call] = _Call(session, is_tunnel)
        is_bounded = setup.delay_bound is not None or setup.reserve != request.bandwidth
        guaranteed = setup.reserve if is_bounded else None
        traffic = Traffic(
            request.bandwidth, request.burst, setup.packet or _USUAL_PACKET, guaranteed
        )
        lsp = Lsp(call.session, router_id(source), (setup.attempt - 1) % MAX_ID + 1, traffic)
        label = LABELS[next(self._serials) % len(LABELS)]
        attempt = call.attempts[setup.attempt] = Attempt(lsp, label)
        return attempt

    def end(self, at: int, signal: Signal, attempt: Attempt) -> None:
        """Rule 3: a signal has begun to tear this attempt down, or goes on doing so."""
        if attempt.has_ended:
            return
        attempt.has_ended, ended = True, self._ended
        ended.append((at, signal.call, signal.attempt))
        while len(ended) > (_FEWEST_KEPT if at - ended[0][0] > _KEPT_FOR else _MOST_KEPT):
            _, name, number = ended.popleft()
            call = self._calls[name]
            del call.attempts[number]
            if not call.attempts and not call.is_tunnel:
                del self._calls[name]

    def _new_session(self, source: int, destination: int) -> Session:
        """Rule 2."""
        laps, tunnel = divmod(self._placed[source], MAX_ID)
        self._placed[source] += 1
        extended, others = router_id(source), self._extended_ids
        if laps:
            extended = others.setdefault((source, laps), len(others) + 1)
        return Session(router_id(destination), tunnel + 1, extended)
