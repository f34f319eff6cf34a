"""What the page is told of the lab.

1. The lab is asked only when a page asks, and a page asks only when it has drawn the last news. So
   nothing piles up for a slow page, and a closed one costs the lab nothing.
2. However many pages there are, the lab has one question at a time, and then a rest that is
   several times as long as the answer took.
"""

import asyncio
from pathlib import Path
from time import monotonic
from typing import Any

from msgspec import Struct, convert
from msgspec.structs import replace

from routerd.live.client import ask_lab
from routerd.live.glance import Glance
from routerd.live.messages import LabRequest, TakeGlance
from routerd.live.registry import LabFolder, LabInfo
from routerd.report.page.calls import ListedCall
from routerd.report.page.log import LogRow
from routerd.report.page.stories import Narrator, Story
from routerd.topology.numbering import Numbering
from routerd.view.tail import Sent, Tail

_GLANCE_PATIENCE = 10.0  # seconds, as are the next three
_PATIENCE = 120.0
_LEAST_REST = 0.05
_MOST_REST = 2.0
_REST_FOR_WORK = 5


class Told(Struct, frozen=True):
    """A call with its story, which is from this many events, as they have been since `turn`."""

    call: ListedCall
    story: Story
    events: int
    turn: int


class News(Struct, frozen=True, kw_only=True):
    """The lab now. Of calls and logs it holds only what is new to the page that has asked."""

    glance: Glance
    turn: int
    listed: list[str]
    """The ids of the calls to list, in order."""
    told: list[Told]
    line: int
    log: list[LogRow]
    sent: list[Sent]


class Feed:
    """Asks one lab, and follows its logs."""

    def __init__(self, info: LabInfo, numbering: Numbering) -> None:
        self._info = info
        self._tail = Tail(Path(info.out), numbering)
        self._narrator = Narrator(numbering)
        self._told: dict[str, Told] = {}
        self._turn = 0
        self._one_at_a_time = asyncio.Lock()
        self._rest_until = 0.0

    def is_lab_up(self) -> bool:
        """A later lab of the same name does not count."""
        entry = LabFolder(self._info.name)
        return entry.info() == self._info and entry.is_alive()

    async def act(self, request: LabRequest) -> Any:
        """The lab's answer to its user, who then wants to see at once what has come of it."""
        answer = await self._ask(request, _PATIENCE)
        self._rest_until = 0.0
        return answer

    async def news(self, request: TakeGlance, turn: int, line: int) -> News:
        """For a page whose last news had this `turn` and this `line`."""
        async with self._one_at_a_time:
            await asyncio.sleep(self._rest_until - monotonic())
            began = monotonic()
            glance = convert(await self._ask(request, _GLANCE_PATIENCE), Glance)
            rest = min(_REST_FOR_WORK * (monotonic() - began), _MOST_REST)
            self._rest_until = monotonic() + max(_LEAST_REST, rest)
            self._turn += 1
            self._tail.read([call.id for call in glance.calls])
            self._told = {call.id: self._tell(call) for call in glance.calls}
            log, sent = self._tail.since(line, glance.ready_at)
            return News(
                glance=replace(glance, calls=[]),
                turn=self._turn,
                listed=list(self._told),
                told=[told for told in self._told.values() if told.turn > turn],
                line=self._tail.serial,
                log=log,
                sent=sent,
            )

    async def _ask(self, request: LabRequest, patience: float) -> Any:
        return await asyncio.to_thread(ask_lab, self._info.name, request, patience)

    def _tell(self, call: ListedCall) -> Told:
        events, before = self._tail.events_of(call.id), self._told.get(call.id)
        if call.state == "setup":  # a source reports its attempts only when they are over
            call = replace(call, attempts=sum(event.event == "attempt" for event in events))
        if before is not None and (before.call, before.events) == (call, len(events)):
            return before
        [story] = self._narrator.stories([call], {call.id: events} if events else {})
        return Told(call, story, len(events), self._turn)
