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
    """Applies an event, as YAML. Gives whether it held, and what to tell the user."""

    event: str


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


class Reply(Struct, frozen=True):
    """A value, or why the request was refused."""

    value: Any = None
    refusal: str | None = None


LabRequest = ListRouters | Show | Do | GetNetwork | ReadDatabase
REQUESTS = msgpack.Decoder(LabRequest)
