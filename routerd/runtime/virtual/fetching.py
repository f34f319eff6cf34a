"""Brings what a call is about to need into the processor's caches. It changes no result.

Thousands of calls do not fit there, so a signal would wait for memory at each router in turn.
Only a simulation sees all the routers on a route, and can have those waits overlap.
"""

from collections.abc import Callable

from routerd import hints
from routerd.router.books.first_hops import FirstHops
from routerd.router.commands import Command, Place
from routerd.router.router import Router
from routerd.router.source.call import Call
from routerd.routing.kernels.arrays import Links

_AT_A_TIME = 8


class Fetcher:
    """`on_ending` hears the ids of calls that are soon to end, so that the lab can do likewise."""

    def __init__(self, links: int, on_ending: Callable[[list[str]], None]) -> None:
        self._tables = [FirstHops()] * links
        """By link, the table of the router at its far end."""
        self._parts: list[tuple[object, ...]] = [()] * links
        """By link, what a signal reads of the router at its near end."""
        self._woken: list[Router] = []
        self._on_ending = on_ending

    def on_start(self, router: Router) -> None:
        """A router has been powered on."""
        books, admission, journal = router.signalling.reservations, router.admission, router.journal
        parts = (
            *(router.outbox, router, router.signalling, books, books.first, admission),
            *(admission.links, router.advertiser, router.flooding, router.timers),
            *(journal, journal.counters, journal.reports),
        )
        for port, own in enumerate(admission.links):
            self._tables[own.number ^ 1] = books.first
            self._parts[own.number] = (*parts, own, *router.advertiser.parts(port))

    def before_command(self, router: Router, command: Command) -> None:
        """A router is about to take a command. It will route a call before it books it."""
        if hints.ARE_TAKEN and type(command) is Place:
            place = command
            router.signalling.reservations.first.fetch_cell(place.call)

    def after_command(self, router: Router, command: Command) -> None:
        """It has done so, and may have sent a set-up."""
        if hints.ARE_TAKEN and type(command) is Place:
            place = command
            call = router.calls.live.get(place.call)
            if call is not None and call.route.links:
                self._fetch_setup(call.id, call.route.links)

    def on_wake(self, router: Router) -> None:
        """A router's timers have fired. Its next one is likely to end a call."""
        if hints.ARE_TAKEN:
            self._woken.append(router)
            if len(self._woken) == _AT_A_TIME:
                self._fetch_releases(self._next_to_end())
                del self._woken[:]

    def _fetch_setup(self, call: str, links: Links) -> None:
        """Each loop asks for what the next one reads."""
        for link in links:
            hints.fetch_item(self._parts, link)
        for link in links:
            hints.fetch_items(self._parts[link])
        link = links[-1]
        hints.fetch_items(self._parts[link ^ 1])
        for link in links:
            self._table(link).fetch_cell(call)

    def _next_to_end(self) -> list[Call]:
        calls = []
        for router in self._woken:
            held = router.timers.peek()
            if type(held) is Call:
                hints.fetch(held)
                calls.append(held)
        return calls

    def _fetch_releases(self, calls: list[Call]) -> None:
        """Likewise, for all the calls at once."""
        for call in calls:
            hints.fetch(call.id)
            hints.fetch(call.request)
            hints.fetch(call.route)
        for call in calls:
            hints.fetch(call.request.bandwidth)
            hints.fetch(call.route.links)
        for call in calls:
            if links := call.route.links:
                self._table(links[0] ^ 1).fetch_cell(call.id)
            for link in links:
                self._table(link).fetch_cell(call.id)
        self._on_ending([call.id for call in calls])
        for call in calls:
            if links := call.route.links:
                self._table(links[0] ^ 1).fetch_hop(call.id)
            for link in links:
                self._table(link).fetch_hop(call.id)

    def _table(self, link: int) -> FirstHops:
        return self._tables[link]
