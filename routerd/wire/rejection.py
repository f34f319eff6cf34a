"""Why what a neighbour has sent is dropped."""

from typing import Literal

Reason = Literal["truncated", "oversized", "version", "signature", "malformed", "range", "replayed"]


class RejectedError(Exception):
    """A datagram or a message that must be dropped, and the reason to count it under."""

    def __init__(self, reason: Reason) -> None:
        self.reason = reason
