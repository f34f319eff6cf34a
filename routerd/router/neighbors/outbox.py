"""What a router has to send, until its driver carries it off."""

from collections.abc import Iterator
from typing import Any

from routerd.wire.messages import Advertisement, Message


class Outbox:
    """Ports and messages, in order. A runtime's subclass may send each as it is added."""

    def __init__(self) -> None:
        self.size = 0
        self._cells: list[Any] = []  # a port, then its message

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[tuple[int, Message]]:
        return iter([(self.port(index), self.message(index)) for index in range(self.size)])

    def add(self, port: int, message: Message) -> None:
        """Have a message sent by a port."""
        cell = 2 * self.size
        if cell == len(self._cells):
            self._cells += (None, None)
        self._cells[cell], self._cells[cell + 1] = port, message
        self.size += 1

    def add_to_each(self, ports: int, advertisement: Advertisement) -> int:
        """Have an advertisement sent by each port whose bit is set. Says how many those are."""
        port = count = 0
        while ports >> port:
            if ports >> port & 1:
                self.add(port, advertisement)
                count += 1
            port += 1
        return count

    def port(self, index: int) -> int:
        """The port of the message at this place."""
        port: int = self._cells[2 * index]
        return port

    def message(self, index: int) -> Message:
        """The message at this place."""
        message: Message = self._cells[2 * index + 1]
        return message

    def clear(self) -> None:
        """All has been sent."""
        for index in range(self.size):
            self._cells[2 * index + 1] = None
        self.size = 0
