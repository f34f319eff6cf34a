"""Asks a live lab, from another process."""

from typing import Any

from msgspec import msgpack

from routerd.errors import InputError
from routerd.live.messages import LabRequest, Reply
from routerd.live.registry import LabFolder
from routerd.runtime.control.client import Client
from routerd.runtime.control.keys import read_key
from routerd.runtime.control.sockets import dial

_REPLIES = msgpack.Decoder(Reply)


def ask_lab(name: str, request: LabRequest, patience: float | None = None) -> Any:
    """A live lab's answer, which may take this many seconds."""
    entry = LabFolder(name)
    if entry.info() is None:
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
