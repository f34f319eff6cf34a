"""What a live lab can be asked, and the asking."""

from typing import Any

from msgspec import Struct, msgpack

from routerd.errors import InputError
from routerd.lab.registry import Entry
from routerd.runtime.control import Client, dial
from routerd.runtime.keys import read_key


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


Request = ListRouters | Show | Do
REQUESTS = msgpack.Decoder(Request)
_REPLIES = msgpack.Decoder(Reply)


def ask_lab(name: str, request: Request, patience: float | None = None) -> Any:
    """A live lab's answer, which may take this many seconds."""
    entry = Entry(name)
    if entry.nameplate() is None:
        raise InputError(entry.absence())
    try:
        with dial(entry.socket) as unix:
            client = Client(unix, read_key(entry.key_file), _REPLIES)
            client.send(request)
            reply: Reply | None = client.receive(patience)
    except UnicodeEncodeError:
        raise InputError("the command holds bytes that are not text") from None
    except OSError:
        reply = None
    if reply is None:
        state = "does not answer" if entry.is_alive() else "has ended; routerd down removes it"
        raise InputError(f"the lab '{name}' {state}")
    if reply.refusal is not None:
        raise InputError(reply.refusal)
    return reply.value
