"""What a live lab can be asked, and how it replies."""

from typing import Any

from msgspec import Struct, msgpack


class ListRouters(Struct, frozen=True, tag=True):
    """Gives each router's name, pid and state."""


class Show(Struct, frozen=True, tag=True):
    """Gives one of a router's tables."""

    router: str
    table: str


class Do(Struct, frozen=True, tag=True):
    """Applies an event, as YAML. Gives whether it held, and what to tell the user."""

    event: str


class Reply(Struct, frozen=True):
    """A value, or why the request was refused."""

    value: Any = None
    refusal: str | None = None


LabRequest = ListRouters | Show | Do
REQUESTS = msgpack.Decoder(LabRequest)
