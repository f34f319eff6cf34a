"""Opens the bundles of a segment. Half of their rows are no news, and never become messages.

A database only moves on. So a row that is no news as it arrives would be none in its turn either.
"""

from msgspec.structs import replace

from routerd.router.link_state.database import Database
from routerd.router.neighbors.channel import Channel
from routerd.wire.messages import Bundle, Payload, Segment
from routerd.wire.rejection import RejectedError
from routerd.wire.rows import RowReader


class Sifter:
    """Sifts one segment at a time."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._link_count = database.graph.link_count
        self._known: list[int] = []

    def sift(self, segment: Segment) -> Segment:
        """The segment, with each bundle's news after it. Nothing changes in the router."""
        if self._known:
            self._known = []
        for message in segment.messages:
            if type(message) is Bundle:
                return replace(segment, messages=self._with_news(segment.messages))
        return segment

    def withdraw_known(self, channel: Channel) -> None:
        """The neighbour has shown that it knows as much of some links as we do.

        Call it before the database can change: a link that the segment brings up is news again.
        """
        for link in self._known:
            channel.withdraw(link)

    def _with_news(self, messages: tuple[Payload, ...]) -> tuple[Payload, ...]:
        sifted = []
        for message in messages:
            sifted.append(message)  # a bundle stays too, lest its segment look like a bare ack
            if type(message) is Bundle:
                self._add_news(RowReader(message.rows), sifted)
        return tuple(sifted)

    def _add_news(self, row: RowReader, sifted: list[Payload]) -> None:
        while row.read():
            if row.link >= self._link_count or not row.epoch or not row.sequence:
                raise RejectedError("range")
            order = self._database.compare(row.link, row.epoch, row.sequence)
            if order > 0:
                sifted.append(row.message())
            elif order == 0:
                self._known.append(row.link)
