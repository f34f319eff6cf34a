"""Tables by the id of a call."""

from typing import Any


def by_call() -> dict[str, Any]:
    """An empty dict that keeps each key's hash beside the key.

    One that has only ever had text for keys does not. Each collision then reads another call's id,
    which has long left the processor's caches.
    """
    table: dict[Any, Any] = {0: 0}
    del table[0]
    return table
