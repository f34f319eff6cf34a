"""Protocol bugs to plant from outside, one at a time, to show that the checkers bite."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any
from unittest.mock import patch

from routerd.router.admission import Admission
from routerd.router.calls import Calls
from routerd.router.channel import ReliableChannel
from routerd.router.commands import HangUp
from routerd.router.flooding import Flooding
from routerd.router.signalling import Signalling
from routerd.wire.messages import Advertisement, Payload, Segment, Setup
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
    for held in self.reservations.hops.get(setup.call, ()):
        if held.attempt < setup.attempt and held.attempt not in getattr(setup, "keeps", ()):
            self.reservations.clear(now, setup.call, held)  # and tells nobody downstream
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
    for held in self.reservations.hops.get(setup.call, ()):
        if held.attempt > setup.attempt:
            self.release(now, setup.call, held.attempt)
    real(self, now, port, setup)


def _own_past_is_left_standing(
    real: Method, self: Flooding, now: int, port: int, advertisement: Advertisement
) -> None:
    if advertisement.link not in self._own_ports:
        real(self, now, port, advertisement)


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
