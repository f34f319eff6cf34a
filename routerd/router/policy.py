"""The policies that a scenario sets, the same for every router. None stands for `off`."""

from collections.abc import Callable, Iterator
from typing import Literal

from msgspec import Struct

from routerd.routing.algorithm import Phase
from routerd.units import SECOND, Count, Duration, Ratio, Share, format_duration

LogLevel = Literal["off", "info", "debug"]


class AdjacencyPolicy(Struct, frozen=True, kw_only=True):
    """How neighbours watch each other."""

    hello: Duration | None = SECOND
    dead: Duration = 4 * SECOND


Judge = Callable[[str, int, int, int, int], bool]
"""Whether to advertise, by a link's name, capacity, what it has, what it said, and how long ago."""


class PluginTrigger(Struct, frozen=True, kw_only=True):
    """A user's trigger, with its keys."""

    def judge(self, router: str) -> Judge:
        """A new instance of it, for this router."""
        raise NotImplementedError


class FloodingPolicy(Struct, frozen=True, kw_only=True):
    """When a link is advertised, and how far the news goes."""

    period: Duration | None = 30 * SECOND
    phase: Phase = "random"
    trigger: Ratio | PluginTrigger | None = 0.1
    trigger_base: Literal["last", "capacity"] = "last"
    trigger_floor: Share = 0.0
    thresholds: tuple[Share, ...] = ()
    on_refusal: bool = False
    news: Literal["both", "good", "bad"] = "both"
    hold_down: Duration = SECOND
    scope: Literal["flood", "dfr", "pfr", "hdt"] = "flood"
    coefficient: Share = 0.8
    hop_threshold: Count = 3
    delivery: Literal["wire", "instant"] = "wire"


class SignallingPolicy(Struct, frozen=True, kw_only=True):
    """How calls are admitted, retried and rerouted."""

    attempts: Count = 3
    crankback: Literal["source", "local"] = "source"
    reroute: bool = True
    trunk_reservation: tuple[Share, ...] = ()
    reoptimize: Duration | None = None
    retry: Duration = 30 * SECOND


class ProcessingTimes(Struct, frozen=True, kw_only=True):
    """How long a router takes to choose a route, to handle a set-up and to handle a release."""

    routing: Duration = 0
    setup: Duration = 0
    release: Duration = 0


def policy_mistakes(
    adjacency: AdjacencyPolicy, flooding: FloodingPolicy, signalling: SignallingPolicy
) -> Iterator[tuple[str, tuple[str, ...], str]]:
    """Timers that no router can run on: the block, the keys that may be to blame, and the cause."""
    if adjacency.hello == 0:
        yield "adjacency", ("hello",), "must be longer than 0; write off for no hellos"
    elif adjacency.hello is not None and adjacency.dead <= adjacency.hello:
        dead, hello = format_duration(adjacency.dead), format_duration(adjacency.hello)
        cause = f"dead ({dead}) must be longer than hello ({hello}); four times as long is usual"
        yield "adjacency", ("dead", "hello"), cause
    elif adjacency.dead == 0:
        yield "adjacency", ("dead",), "must be longer than 0"
    if flooding.period == 0:
        yield "flooding", ("period",), "must be longer than 0; write off for no timer"
    if signalling.reoptimize == 0:
        yield "signalling", ("reoptimize",), "must be longer than 0; write off for no timer"
    if signalling.retry == 0:
        yield "signalling", ("retry",), "must be longer than 0"
