"""The policies that a scenario sets, the same for every router. None stands for `off`."""

from typing import Literal

from msgspec import Struct

from routerd.units import SECOND, Count, Duration, Ratio, Share

LogLevel = Literal["off", "info", "debug"]


class AdjacencyPolicy(Struct, frozen=True, kw_only=True):
    """How neighbours watch each other."""

    hello: Duration | None = SECOND
    dead: Duration = 4 * SECOND


class FloodingPolicy(Struct, frozen=True, kw_only=True):
    """When a link is advertised, and how far the news goes."""

    period: Duration | None = 30 * SECOND
    trigger: Ratio | None = 0.1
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


class ProcessingTimes(Struct, frozen=True, kw_only=True):
    """How long a router takes to choose a route, to handle a set-up and to handle a release."""

    routing: Duration = 0
    setup: Duration = 0
    release: Duration = 0
