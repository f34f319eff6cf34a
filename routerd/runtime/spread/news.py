"""Takes what a worker's routers put out to the lab, in batches.

1. Reports leave at the end of the event loop's round, and before any answer.
2. Log lines and tapped messages go with them, so a log is never behind what the lab has heard.
   Without a report they wait for a `TICK`, which spares the lab many small messages.
"""

import asyncio

from msgspec import json

from routerd.router.call_report import pack
from routerd.router.router import Router
from routerd.runtime.control.connection import Connection
from routerd.runtime.realtime.runtime import TICK
from routerd.runtime.spread.messages import News

_MOST_WAITING = 10_000  # log events and tapped messages
_encode_lines = json.Encoder().encode_lines


class NewsSender:
    """Unless it `keeps_logs`, it drops the log events."""

    def __init__(self, lab: Connection, keeps_logs: bool) -> None:
        self._lab = lab
        self._keeps_logs = keeps_logs
        self._loop = asyncio.get_running_loop()
        self._news = News()
        self._waiting = 0
        self._timer: asyncio.Handle | None = None

    def collect(self, router: Router) -> None:
        """Empty a router's events, tapped messages and reports."""
        news = self._news
        if router.events:
            if self._keeps_logs:
                lines = news.logs.setdefault(router.config.number, bytearray())
                lines += _encode_lines(router.events)
                self._waiting += len(router.events)
            router.events.clear()
        if router.tapped:
            news.tapped += router.tapped
            self._waiting += len(router.tapped)
            router.tapped.clear()
        if router.reports:
            if not news.reports:
                self._loop.call_soon(self.send)
            news.reports += pack(router.reports)
            router.reports.clear()
        if self._waiting > _MOST_WAITING:
            self.send()
        elif self._waiting and self._timer is None:
            self._timer = self._loop.call_later(TICK, self._on_timer)

    def send(self) -> None:
        """Send all that waits."""
        if self._waiting or self._news.reports:
            self._lab.send(self._news)
            self._news, self._waiting = News(), 0

    def _on_timer(self) -> None:
        self._timer = None
        self.send()
