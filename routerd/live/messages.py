"""What a live lab can be asked, and how it replies."""

from typing import Any

from msgspec import Struct, msgpack

from routerd.router.config import PortConfig


class ListRouters(Struct, frozen=True, tag=True):
    """Gives each router's name, pid and state."""


class Show(Struct, frozen=True, tag=True):
    """Gives one of a router's tables."""

    router: str
    table: str


class Do(Struct, frozen=True, tag=True):
    """Applies an event, as YAML or as plain values. Gives whether it held, and what to say."""

    event: str | dict[str, Any]


class GetNetwork(Struct, frozen=True, tag=True):
    """Gives the `LabNetwork`."""


class LabNetwork(Struct, frozen=True):
    """The routers and the directed links, by number."""

    names: list[str]
    links: list[PortConfig]


class ReadDatabase(Struct, frozen=True, tag=True):
    """Gives a router's answer to `GetDatabaseNews`, or None while it is dead."""

    router: int
    epochs: list[int]
    sequences: list[int]


class Pause(Struct, frozen=True, tag=True):
    """Stops a virtual lab's time. Gives the `Clock`."""


class Resume(Struct, frozen=True, tag=True):
    """Lets a virtual lab's time pass, at this speed or as before. Gives the `Clock`."""

    speed: float | None = None


class Step(Struct, frozen=True, tag=True):
    """Has a virtual lab deliver one message, and pause. Gives the `Clock`."""

    signalling_only: bool = False


class GetScenario(Struct, frozen=True, tag=True):
    """Gives what the lab has played so far, as the text of a scenario."""


class Delivery(Struct, frozen=True):
    """A message that came over a directed link at the scenario's time `t`, in seconds."""

    t: float
    link: int
    kind: str
    text: str


class Clock(Struct, frozen=True):
    """The scenario's time in seconds, and how it passes."""

    t: float
    speed: float
    is_paused: bool = False
    delivered: Delivery | None = None
    """What the last step delivered, until the lab is resumed."""


class TakeGlance(Struct, frozen=True, tag=True):
    """Gives a `Glance`, with this router's beliefs, and with this call among the others."""

    witness: int | None = None
    call: str | None = None


class Reply(Struct, frozen=True):
    """A value, or why the request was refused."""

    value: Any = None
    refusal: str | None = None


LabRequest = (
    ListRouters
    | Show
    | Do
    | GetNetwork
    | ReadDatabase
    | Pause
    | Resume
    | Step
    | GetScenario
    | TakeGlance
)
REQUESTS = msgpack.Decoder(LabRequest)
