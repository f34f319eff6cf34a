"""Protocol bugs to plant from outside, one at a time, to show that the checkers bite."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any
from unittest.mock import patch

from routerd.router.books.admission import Admission
from routerd.router.books.hop import Hop
from routerd.router.books.reservations import Reservations
from routerd.router.commands import HangUp
from routerd.router.flooding.flooding import Flooding
from routerd.router.neighbors.channel import ReliableChannel
from routerd.router.signalling import Signalling
from routerd.router.source.call import Call
from routerd.router.source.calls import Calls
from routerd.router.source.source import Source
from routerd.router.source.tunnels import Tunnels
from routerd.router.view import View
from routerd.routing import choice
from routerd.routing.choice import Choice
from routerd.wire.messages import Advertisement, Payload, Release, Segment, Setup
from tools.campaign.trial import Trial, run_trial

Method = Callable[..., Any]


def _buffer_is_not_checked(
    real: Method, self: Admission, port: int, bandwidth: int, buffer: int, *others: int
) -> Any:
    return real(self, port, bandwidth, 0, *others)


def _hang_up_in_setup_sends_no_release(real: Method, self: Calls, now: int, order: HangUp) -> None:
    call = self.live.get(order.call)
    if call is None or call.state == "up":
        real(self, now, order)
        return
    with patch.object(Signalling, "_send"):
        real(self, now, order)


def _newer_attempt_overwrites_older(
    real: Method, self: Signalling, now: int, port: int, setup: Setup
) -> None:
    for held in self.reservations.of(setup.call):
        if held.attempt < setup.attempt and held.attempt not in getattr(setup, "keeps", ()):
            self.reservations.clear(now, held)  # and tells nobody downstream
    real(self, now, port, setup)


def _early_segment_is_delivered_early(
    real: Method, self: ReliableChannel, now: int, segment: Segment
) -> tuple[Payload, ...]:
    in_order: tuple[Payload, ...] = real(self, now, segment)
    early = tuple(message for messages in self._early.values() for message in messages)
    self._early = dict.fromkeys(self._early, ())
    return in_order + early


def _late_setup_clears_newer_attempt(
    real: Method, self: Signalling, now: int, port: int, setup: Setup
) -> None:
    for held in self.reservations.of(setup.call):
        if held.attempt > setup.attempt:
            self.release(now, setup.call, held.attempt)
    real(self, now, port, setup)


def _own_past_is_left_standing(
    real: Method, self: Flooding, now: int, port: int, advertisement: Advertisement
) -> None:
    if advertisement.link not in self._own_ports:
        real(self, now, port, advertisement)


def _own_reservation_counts_against_detour(real: Method, self: View, *_: object) -> None:
    pass


def _shared_link_is_booked_twice(
    real: Method, self: Reservations, now: int, hop: Hop, _: object, sign: int
) -> None:
    real(self, now, hop, (), sign)


def _move_breaks_before_it_makes(
    real: Method, self: Source, now: int, call: Call, *others: object
) -> None:
    if call.state == "up" and not call.lacks_standby:
        self.release(now, call, call.attempt)
    real(self, now, call, *others)


def _victim_is_not_released_downstream(real: Method, self: Signalling, *arguments: object) -> None:
    def clear_only(now: int, hop: Hop, release: Release) -> None:
        self.reservations.clear(now, hop)

    with patch.object(self, "_release", clear_only):
        real(self, *arguments)


def _standby_ignores_groups(real: Method, self: Choice, links: tuple[int, ...]) -> Any:
    with patch.object(choice, "risks_of", lambda _, route: [link >> 1 for link in route]):
        return real(self, links)


def _tunnel_waits_for_a_link_alone(real: Method, self: Tunnels, now: int, call: Call) -> None:
    self.waiting[call.id] = call


BUGS: dict[str, tuple[type, str, Method]] = {
    "buffer-is-not-checked": (Admission, "refusal", _buffer_is_not_checked),
    "hang-up-in-setup-sends-no-release": (Calls, "hang_up", _hang_up_in_setup_sends_no_release),
    "early-segment-is-delivered-early": (
        ReliableChannel,
        "accept",
        _early_segment_is_delivered_early,
    ),
    "newer-attempt-overwrites-older": (Signalling, "on_setup", _newer_attempt_overwrites_older),
    "late-setup-clears-newer-attempt": (Signalling, "on_setup", _late_setup_clears_newer_attempt),
    "own-past-is-left-standing": (Flooding, "on_advertisement", _own_past_is_left_standing),
    "own-reservation-counts-against-detour": (View, "add", _own_reservation_counts_against_detour),
    "shared-link-is-booked-twice": (Reservations, "_book", _shared_link_is_booked_twice),
    "move-breaks-before-it-makes": (Source, "signal", _move_breaks_before_it_makes),
    "victim-is-not-released-downstream": (
        Signalling,
        "_preempt",
        _victim_is_not_released_downstream,
    ),
    "standby-ignores-groups": (Choice, "standby_for", _standby_ignores_groups),
    "tunnel-waits-for-a-link-alone": (Tunnels, "wait", _tunnel_waits_for_a_link_alone),
}


def planted(bug: str) -> AbstractContextManager[object]:
    """Every router has this bug while the context lasts."""
    owner, name, faulty = BUGS[bug]
    real = getattr(owner, name)
    return patch.object(owner, name, lambda *arguments: faulty(real, *arguments))


def first_catch(bug: str, seeds: range) -> Trial | None:
    """The first of these seeds that shows the bug."""
    with planted(bug):
        return next((trial for trial in map(run_trial, seeds) if trial.violation), None)
