"""When a router advertises its own links.

1. A link that goes up or down is advertised at once, and starts no hold-down.
2. Every link that is up is advertised each period, changed or not. Only a router whose host
   has fallen far behind leaves out the unchanged, lest repeating itself keep it behind.
3. A link is advertised when what it has left at any priority, or the router's buffer, leaves
   the trigger's band, or a user's trigger fires; with `on_refusal`, also when it refuses a call.
4. Rules 2 and 3 wait for the link's hold-down to end. A change is then judged again, so it is
   never lost. Only a period that is shorter than the hold-down overrides it.
5. Epochs start from the incarnation, so what a restarted router says outranks all that it said
   before, whoever still holds that. It also answers an old advertisement of a link that it has
   not spoken of yet, since that link may have stayed down.
6. The operator may have every link advertised at once, hold-down or not, and may change the
   policy. Each link is then judged again by the new policy, from its last advertisement.
"""

from msgspec import UNSET
from msgspec.structs import replace

from routerd.router.books.admission import Admission, OwnLink, Watcher
from routerd.router.commands import Advertise, SetFlooding
from routerd.router.config import RouterConfig
from routerd.router.flooding.flooding import Origin
from routerd.router.flooding.judging import Judging
from routerd.router.journal import Journal
from routerd.router.link_state.database import Database
from routerd.router.link_state.trigger import Trigger
from routerd.router.neighbors.adjacency import SESSION_BITS
from routerd.router.phases import phase_together
from routerd.router.policy import Judge, PluginTrigger
from routerd.router.timers import Timers
from routerd.wire.messages import Advertisement, engineered
from routerd.wire.request import WEAKEST


def _never(_: object) -> bool:
    return False


class _Advertised:
    """What has been said of one own link, and what is waiting to be."""

    def __init__(self, config: RouterConfig, link: OwnLink, epoch: int) -> None:
        self.link = link
        self.sequence = 0
        self.epoch = epoch
        self.trigger = Trigger(config.flooding, link.config.capacity, link.config.limit)
        size = config.buffer
        self.buffer = None if size is None else Trigger(config.flooding, size, size)
        self.by_priority: tuple[Trigger, ...] = ()
        """Made when the first call comes that is not of the weakest priority."""
        self.judging: Judging | None = None
        self.held_until = 0
        self.waiting = False
        self.owed: str | None = None
        """The cause of a held advertisement that is due whether or not anything has changed."""


class Advertiser(Watcher):
    """Originates advertisements, and hands each to `origin`."""

    def __init__(
        self,
        config: RouterConfig,
        incarnation: int,
        admission: Admission,
        timers: Timers,
        journal: Journal,
        database: Database,
        origin: Origin,
    ) -> None:
        self._config = config
        self._policy = config.flooding
        self._hold_down = config.flooding.hold_down
        self._admission = admission
        self._timers = timers
        self._journal = journal
        self._database = database
        self._origin = origin
        epoch = incarnation << SESSION_BITS
        self._ports = tuple(_Advertised(config, link, epoch) for link in admission.links)
        if isinstance(trigger := config.flooding.trigger, PluginTrigger):
            self._consult(trigger.judge(config.name))
        self._phase = 0.0
        self.finished = False
        self.is_behind = False

    @property
    def holding(self) -> bool:
        """Whether an advertisement may be waiting for a hold-down to end."""
        return not self.finished and any(state.waiting for state in self._ports)

    def parts(self, port: int) -> tuple[object, ...]:
        """What `on_change` reads, for one who would fetch it ahead."""
        state = self._ports[port]
        return self._ports, state, state.trigger

    def start(self, now: int, phase: float) -> None:
        """Start the periodic advertisements."""
        for port, state in enumerate(self._ports):  # a shared database outlives a restart
            if self._database.up[state.link.number]:
                self.on_topology(now, port)
        self._phase = phase
        self._start_period(now)

    def advertise(self, now: int, _: Advertise) -> None:
        """Rule 6."""
        for state in self._ports:
            if state.link.up:
                state.held_until = now
                self._offer(now, state, "asked")

    def set_flooding(self, now: int, change: SetFlooding) -> None:
        """Rule 6."""
        if change.period is not UNSET and change.period != self._policy.period:
            self._policy = replace(self._policy, period=change.period)
            self._timers.stop(self._on_period)
            self._start_period(now)
        if change.trigger is not UNSET:
            self._set_trigger(change.trigger)
        if change.hold_down is not UNSET:
            self._set_hold_down(change.hold_down)
        for state in self._ports:
            if not state.waiting:
                self._on_hold_down_end(now, state)

    def on_topology(self, now: int, port: int) -> None:
        """Rules 1 and 5."""
        state = self._ports[port]
        state.epoch += 1
        state.owed = None
        buffer = self._note(now, state, "topology")
        own, config = state.link.config, self._config
        advertisement = Advertisement(
            own.link,
            state.sequence,
            state.epoch,
            state.link.up,
            state.link.available,
            buffer,
            config.number,
            own.neighbor,
            config.name,
            own.neighbor_name,
            own.ordinal,
            own.capacity,
            own.delay,
            own.metric,
        )
        unreserved = state.link.unreserved
        if (
            own.colors
            or own.srlgs
            or unreserved
            or (config.engineered and own.limit < own.capacity)
        ):
            advertisement = engineered(advertisement, own.limit, unreserved, own.colors, own.srlgs)
        self._origin.originate(now, advertisement)

    def on_change(self, now: int, port: int) -> None:
        """Rule 3: the link's bandwidth or the router's buffer has changed."""
        state = self._ports[port]
        if not state.waiting and self._is_news(now, state):
            self._offer(now, state, "trigger")

    def on_refusal(self, now: int, port: int) -> None:
        """Rule 3."""
        if self._policy.on_refusal:
            self._offer(now, self._ports[port], "refusal")

    def _start_period(self, now: int) -> None:
        period = self._policy.period
        if period is not None:
            phase = phase_together(now, period) if self._policy.phase == "together" else self._phase
            self._timers.every(now, period, phase, self._on_period)

    def _set_trigger(self, share: float | None) -> None:
        self._policy = replace(self._policy, trigger=share)
        for state in self._ports:
            state.judging = None
            for trigger in (state.trigger, state.buffer, *state.by_priority):
                if trigger is not None:
                    trigger.set_share(share)

    def _set_hold_down(self, hold_down: int) -> None:
        self._timers.prune(self._on_hold_down_end, _never)
        for state in self._ports:
            state.waiting = False
            if state.held_until:
                state.held_until += hold_down - self._hold_down
        self._hold_down = hold_down

    def _consult(self, judge: Judge) -> None:
        for state in self._ports:
            state.judging = Judging(judge, self._policy, state.link)

    def _on_period(self, now: int) -> None:
        """Rule 2."""
        overrides = (self._policy.period or 0) < self._hold_down
        for state in self._ports:
            if self.is_behind and self._is_unchanged(state):
                continue
            if overrides:
                state.held_until = now
            self._offer(now, state, "period")

    def _is_unchanged(self, state: _Advertised) -> bool:
        graph, link = self._database.graph, state.link
        said = graph.available[link.number], graph.buffer[link.number]
        is_same = said == (link.available, self._admission.free_buffer)
        return is_same and graph.unreserved.get(link.number, ()) == link.unreserved

    def _is_news(self, now: int, state: _Advertised) -> bool:
        trigger, buffer = state.trigger, state.buffer
        if not trigger.low <= state.link.available <= trigger.high:
            return True
        if (state.link.unreserved or state.by_priority) and self._is_news_by_priority(state):
            return True
        if state.judging is not None and not self.finished and state.judging.is_news(now):
            return True
        return buffer is not None and not buffer.low <= self._admission.free_buffer <= buffer.high

    def _is_news_by_priority(self, state: _Advertised) -> bool:
        link = state.link
        for priority, trigger in enumerate(self._triggers_by_priority(state)):
            if not trigger.low <= link.left_at(priority) <= trigger.high:
                return True
        return False

    def _triggers_by_priority(self, state: _Advertised) -> tuple[Trigger, ...]:
        link = state.link
        while len(state.by_priority) < WEAKEST:
            trigger = Trigger(self._policy, link.config.capacity, link.limit)
            trigger.advertised(link.limit)
            state.by_priority += (trigger,)
        return state.by_priority

    def _offer(self, now: int, state: _Advertised, cause: str) -> None:
        """Rule 4."""
        if self.finished or not state.link.up:
            return
        if now >= state.held_until:
            state.held_until = now + self._hold_down
            state.owed = None
            buffer = self._note(now, state, cause)
            link = state.link
            self._origin.update(
                now, link.number, state.sequence, link.available, buffer, link.unreserved
            )
            return
        if cause != "trigger":
            state.owed = cause
        if not state.waiting:
            state.waiting = True
            self._timers.at(state.held_until, self._on_hold_down_end, state)

    def _on_hold_down_end(self, now: int, state: _Advertised) -> None:
        state.waiting = False
        if state.owed or self._is_news(now, state):
            self._offer(now, state, state.owed or "trigger")

    def _note(self, now: int, state: _Advertised, cause: str) -> int | None:
        """Record that a link is being advertised, and give the free buffer to state with it."""
        link = state.link
        state.sequence += 1
        self._database.hear(now, link.number)
        state.trigger.advertised(link.available)
        if state.judging is not None:
            state.judging.advertised(now)
        if link.unreserved or state.by_priority:
            for priority, trigger in enumerate(self._triggers_by_priority(state)):
                trigger.advertised(link.left_at(priority))
        buffer = None
        if state.buffer is not None:
            buffer = self._admission.free_buffer
            state.buffer.advertised(buffer)
        journal = self._journal
        journal.counters.advertisements_originated += 1
        if journal.info:
            journal.log(
                now,
                "advertise",
                link=link.label,
                available=link.available,
                buffer=buffer,
                up=None if link.up else False,
                cause=cause,
            )
        return buffer
