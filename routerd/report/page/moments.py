"""What happened in a run, moment by moment and in sentences.

1. Every fault is a moment, and so is all that befell a call which the scenario names.
2. Of the other calls, the page lists the first trouble of each kind.
3. The timeline marks their crankbacks too, unless there are too many to mark.
"""

from collections.abc import Container, Iterable, Iterator
from typing import Literal

from msgspec import Struct, structs

from routerd.report.ladder import in_causal_order
from routerd.report.page.log import MOST_TROUBLES, Log
from routerd.results.samples import FaultMark
from routerd.router.journal import LogEvent
from routerd.units import format_bandwidth

_MOST_OF_NAMED_CALLS = 1_000
_FAULTS = {
    "link_down": "The link {} fails.",
    "impair": "The link {} is impaired.",
    "srlg_down": "The links of the group {} fail.",
    "kill": "The router {} is killed.",
}
_MENDS = {
    "link_up": "The link {} is mended.",
    "impair_end": "The link {} is no longer impaired.",
    "srlg_up": "The links of the group {} are mended.",
    "restart": "The router {} starts again.",
}
_OF_CALLS = {
    "call_placed": "{router} places {call}, for {rate}.",
    "crankback": "{router} refuses {call} on {link} ({cause}), and cranks it back.",
    "repair": "{router} cannot take {call} on {link}, and finds a way round: {route}.",
    "call_up": "{call} is up, on {route}.",
    "call_broken": "{router} hears that {call} has lost {link}.",
    "preempt": "{call} is preempted on {link}, for {by}.",
    "resize": "{call} is resized to {rate}.",
    "move": "{call} moves to {route}.",
    "switch": "{call} switches to its standby, {route}.",
    "standby": "{call} has a standby, on {route}.",
    "unprotected": "{call} has no standby.",
    "call_down": "{call} is down.",
    "call_blocked": "{call} is blocked in {reason}.",
    "call_released": "{call} is released.",
    "call_dropped": "{call} is dropped.",
}
_LOSSES = ("call_broken", "preempt", "call_down", "call_blocked", "call_dropped")


class Moment(Struct, frozen=True):
    """Something that happened at the scenario's time `t`."""

    t: float
    kind: Literal["fault", "mend", "crankback", "loss", "step"]
    text: str
    call: str | None = None
    is_listed: bool = True
    is_marked: bool = True
    """Whether the summary lists it, and whether the timeline marks it."""


def moments(
    faults: Iterable[FaultMark], log: Log, named: Container[str], ready_at: float
) -> tuple[list[Moment], int]:
    """In order of time, and how many moments of the `named` calls there was no room for."""
    told = [
        _of_call(event, ready_at)
        for call, events in log.by_call.items()
        if call in named
        for event in in_causal_order(events)
        if event.event in _OF_CALLS and (event.cause or event.event != "crankback")
    ]
    told.sort(key=lambda moment: moment.t)
    found = [*map(_of_fault, faults), *told[:_MOST_OF_NAMED_CALLS], *_others(log, named, ready_at)]
    return sorted(found, key=lambda moment: moment.t), len(told[_MOST_OF_NAMED_CALLS:])


def _others(log: Log, named: Container[str], ready_at: float) -> Iterator[Moment]:
    for kind, events in log.troubles.items():
        are_all_marked = kind == "crankback" and len(events) < MOST_TROUBLES
        for event in events if are_all_marked else events[:1]:
            if event.call not in named:
                moment, is_first = _of_call(event, ready_at), event is events[0]
                remark = " It is the first of several." if is_first and len(events) > 1 else ""
                is_marked = are_all_marked or len(events) == 1
                text = moment.text + remark
                yield structs.replace(moment, text=text, is_listed=is_first, is_marked=is_marked)


def _of_fault(fault: FaultMark) -> Moment:
    subject = " \N{EN DASH} ".join(fault.routers) + (f" #{fault.ordinal}" if fault.ordinal else "")
    sentence = (_FAULTS | _MENDS).get(fault.event)
    text = sentence.format(subject) if sentence else f"{fault.event}: {subject}"
    return Moment(fault.t, "mend" if fault.event in _MENDS else "fault", text)


def _of_call(event: LogEvent, ready_at: float) -> Moment:
    has_failed = event.event == "resize" and event.cause
    sentence = "{call} cannot be resized to {rate}." if has_failed else _OF_CALLS[event.event]
    if event.event == "call_placed" and event.to:
        sentence = "{router} places {call}: {rate} to {to}."
    text = sentence.format(
        router=event.router,
        call=event.call,
        link=event.link,
        cause=event.cause,
        by=event.by,
        to=event.to,
        reason="set-up" if event.reason == "setup" else event.reason,
        route=" > ".join(event.route or ()),
        rate=format_bandwidth(event.bandwidth or 0),
    )
    t = round(event.t - ready_at, 6)
    if event.event == "crankback":
        return Moment(t, "crankback", text, event.call)
    return Moment(t, "loss" if event.event in _LOSSES else "step", text, event.call)
