"""The one interface between the lab and any runtime. Routers are named by number."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from pathlib import Path

from msgspec import Struct

from routerd.router.call_report import CallReport
from routerd.router.commands import Command
from routerd.router.config import RouterConfig
from routerd.router.neighbors.tap import Sent
from routerd.router.queries import AnswerT, Query
from routerd.runtime.impairment import Impairment
from routerd.runtime.lag import Lag


class Spread(Struct, frozen=True):
    """What `--jobs` and `--scheduler` ask of the tasks runtime."""

    jobs: int | None = None
    scheduler: str | None = None


NOT_SPREAD = Spread()


class RuntimePlan(Struct, frozen=True, kw_only=True):
    """What a runtime is to run."""

    routers: Sequence[RouterConfig]
    speed: float = 1.0
    spread: Spread = NOT_SPREAD
    on_reports: Callable[[list[CallReport]], None]
    on_ending: Callable[[list[str]], None] = lambda calls: None
    """May hear of calls that are likely to end soon, as a hint."""
    on_tapped: Callable[[list[Sent]], None] = lambda sent: None
    """Hears what `tapped` routers send, each router's in order. It must not keep the list."""
    on_death: Callable[[int], None] = lambda router: None
    """Hears of a router that has died though the lab did not kill it."""
    on_lost: Callable[[str, list[int]], None] = lambda worker, routers: None
    """Hears of a worker that is lost, by its name, and of the routers that have died with it."""
    on_return: Callable[[int], None] = lambda router: None
    """Hears of a dead router that someone else has started. It waits for `restart`."""

    def far_ends(self) -> list[list[tuple[int, int]]]:
        """For each port of each router, the router and the port at the link's other end."""
        ends = {
            link.link: (router.number, port)
            for router in self.routers
            for port, link in enumerate(router.ports)
        }
        return [[ends[link.link ^ 1] for link in router.ports] for router in self.routers]


class Shortcuts(Struct, frozen=True):
    """A runtime's quickest ways to do what each call needs."""

    skip_to: Callable[[int], bool]
    """`advance`, for a runtime that need not wait. If it says no, call `advance`."""
    command: Callable[[int, Command], None]


class Runtime(ABC):
    """Runs routers. What is said to one router reaches it in the order in which it was said."""

    scratch: Path | None = None
    """Where a runtime is to keep its private files, if not among the temporary ones."""

    def __init__(self, plan: RuntimePlan) -> None:
        self.plan = plan

    @property
    @abstractmethod
    def now(self) -> int:
        """Nanoseconds since the lab started."""

    async def check(self) -> None:  # noqa: B027 (most runtimes can tell as they are made)
        """Raise if it could not start, before an earlier run's results are cleared for this one."""

    @abstractmethod
    async def start(self, log_files: Sequence[Path] | None) -> None:
        """Start every router. Each logs to its own file, or with None to none."""

    @abstractmethod
    async def advance(self, until: int) -> bool:
        """Let the routers run towards a time, and say whether it has come.

        It returns early now and then, so that the lab can show progress or stop.
        """

    def shortcuts(self) -> Shortcuts:
        """For one who places many calls."""
        return Shortcuts(lambda time: False, self.command)

    @abstractmethod
    def command(self, router: int, command: Command) -> None:
        """Give a living router a command."""

    @abstractmethod
    async def ask(self, routers: Sequence[int], query: Query[AnswerT]) -> list[AnswerT]:
        """These living routers' answers. Their earlier reports have been passed on by then."""

    @abstractmethod
    def impair(self, router: int, port: int, impairment: Impairment) -> None:
        """Set what happens to the datagrams that leave by this port. It outlives a restart."""

    @abstractmethod
    async def kill(self, router: int) -> None:
        """End a router without a goodbye."""

    @abstractmethod
    async def restart(self, router: int, unplugged: tuple[int, ...]) -> None:
        """Start a dead router afresh. The `unplugged` ports have no carrier."""

    @abstractmethod
    async def stop(self) -> None:
        """End every router and complete the logs. It is safe after a `start` that failed."""

    def pid(self, router: int) -> int | None:
        """The process in which a living router runs, once it has started."""
        return os.getpid()

    async def take_lag(self) -> Lag:
        """How late timers have fired since this was last asked."""
        return Lag()
