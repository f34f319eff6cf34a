"""A daemon or a supervisor, as the lab sees it across its connection."""

import asyncio
from collections import deque

from msgspec import Raw

from routerd.runtime.control.connection import Connection


class Remote:
    """Matches answers to questions. A question that death leaves open is answered with None."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._questions: deque[asyncio.Future[Raw | None]] = deque()

    def ask(self, question: object) -> asyncio.Future[Raw | None]:
        """Send a question now."""
        future: asyncio.Future[Raw | None] = asyncio.get_running_loop().create_future()
        self._questions.append(future)
        self.connection.send(question)
        if not self.connection.is_open:
            self.on_close()
        return future

    def on_answer(self, body: Raw | None) -> None:
        """The oldest question has its answer."""
        if self._questions and not (future := self._questions.popleft()).done():
            future.set_result(body)

    def on_close(self) -> None:
        """No answer will come."""
        while self._questions:
            self.on_answer(None)
