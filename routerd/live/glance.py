"""A live lab at one moment, for the page that shows it. Looking changes nothing in the lab."""

from collections import OrderedDict
from itertools import islice

from msgspec import Struct

from routerd.lab.lab import Lab
from routerd.lab.measures.call_record import CallRecord
from routerd.live.messages import Clock, TakeGlance
from routerd.report.page.calls import ListedCall
from routerd.router.policy import PluginTrigger
from routerd.router.queries import GetAges, GetBeliefs
from routerd.units import SECOND, format_duration, format_share

_MOST_OF_A_KIND = 150  # of the user's calls, the scenario's, and those that are still up
_REMEMBERED = 5_000


class Beliefs(Struct, frozen=True):
    """One router's database, by link."""

    router: int
    available: list[int | None]
    """None for a link that it holds unusable."""
    ages: list[float | None]


class Glance(Struct, frozen=True, kw_only=True):
    """Routers and links go by number, as in a `Sample`. Times are seconds."""

    clock: Clock
    ready_at: float
    reserved: list[int | None]
    """None where the link's own router has no adjacency on it."""
    failed: list[int]
    unplugged: list[int]
    dead: list[int]
    counters: dict[str, int]
    flooding: dict[str, str]
    """The keys that `set` can change, as a user would write them."""
    beliefs: Beliefs | None
    calls: list[ListedCall]
    """Some of them: the user's and the scenario's own first, and each kind from the newest."""


class Glancer:
    """Takes glances."""

    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self._scripted = [event.call.id for event in lab.events if event.call]
        self._listed: OrderedDict[str, CallRecord] = OrderedDict()  # of which one may be chosen

    async def take(self, request: TakeGlance, clock: Clock) -> Glance:
        """The lab as it stands."""
        lab, network = self._lab, self._lab.network
        reserved, counters = await lab.counters.glance()
        calls = {
            "placed": lab.calls.opened,
            "up": sum(c.state == "up" for c in lab.calls.live.values()),
        }
        return Glance(
            clock=clock,
            ready_at=lab.ready_at / SECOND,
            reserved=reserved,
            failed=[link for link, works in enumerate(network.truth.working) if not works],
            unplugged=sorted(network.unplugged),
            dead=sorted(network.dead),
            counters=counters | calls,
            flooding=self._flooding(),
            calls=[self._row(record) for record in self._records(request.call)],
            beliefs=await self._beliefs(request.witness),
        )

    async def _beliefs(self, router: int | None) -> Beliefs | None:
        lab = self._lab
        if router is None or router not in lab.network.alive:
            return None
        available = await lab.runtime.ask([router], GetBeliefs())
        ages = await lab.runtime.ask([router], GetAges())
        if router in lab.network.dead:
            return None
        return Beliefs(router, available[0], [age and round(age / SECOND, 3) for age in ages[0]])

    def _flooding(self) -> dict[str, str]:
        policy = self._lab.flooding
        trigger, period = policy.trigger, policy.period
        if isinstance(trigger, PluginTrigger):
            share = "a plug-in"
        else:
            share = "off" if trigger is None else format_share(trigger)
        return {
            "trigger": share,
            "hold_down": format_duration(policy.hold_down, exact=True),
            "period": "off" if period is None else format_duration(period, exact=True),
        }

    def _records(self, chosen: str | None) -> list[CallRecord]:
        lab, listed = self._lab, self._listed
        users = (event.call.id for event in reversed(lab.unscripted) if event.call)
        kinds = (
            filter(None, map(lab.calls.watched.get, users)),
            filter(None, map(lab.calls.watched.get, reversed(self._scripted))),
            reversed(lab.placing.recent),
            reversed(lab.calls.live.values()),
            [listed[chosen]] if chosen and chosen in listed else [],
        )
        records = {r.call: r for kind in kinds for r in islice(kind, _MOST_OF_A_KIND)}
        for call, record in records.items():
            listed[call] = record
            listed.move_to_end(call)
        while len(listed) > _REMEMBERED:
            listed.popitem(last=False)
        return list(records.values())

    def _row(self, record: CallRecord) -> ListedCall:
        numbering = self._lab.numbering
        route, standby = (
            " > ".join(numbering.routers_on(links)) if links else ""
            for links in (record.route, record.standby)
        )
        kind = "cranked back" if record.attempts > 1 + bool(standby) else "plain"
        return ListedCall(
            id=record.call,
            kind="tunnel" if record.is_tunnel else "scripted" if record.scripted else kind,
            at=record.at / SECOND,
            source=numbering.names[record.source],
            destination=numbering.names[record.request.destination],
            bandwidth=record.request.bandwidth,
            state=record.state,
            reason=record.reason or "",
            attempts=record.attempts,
            route=route,
            setup_time=None if record.setup_time is None else record.setup_time / SECOND,
            is_tunnel=record.is_tunnel,
            reserved=record.reserve or None,
            priority=record.priority,
            preempted=record.preempted,
            standby=standby,
            outage=record.outage / SECOND,
        )
