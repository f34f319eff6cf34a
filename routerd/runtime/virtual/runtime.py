"""The virtual runtime: routers in simulated time, which one seed repeats exactly."""

from collections.abc import Sequence
from pathlib import Path

from routerd.router.commands import Command
from routerd.router.queries import AnswerT, Query
from routerd.runtime.impairment import Impairment
from routerd.runtime.interface import Runtime, RuntimePlan, Shortcuts
from routerd.runtime.logs import LogWriter
from routerd.runtime.virtual.simulation import Simulation


class VirtualRuntime(Runtime):
    """Presents a `Simulation` to the lab."""

    def __init__(self, plan: RuntimePlan) -> None:
        super().__init__(plan)
        self.simulation = Simulation(plan)
        self.slots = self.simulation.slots

    @property
    def now(self) -> int:
        return self.simulation.now

    async def start(self, log_files: Sequence[Path] | None) -> None:
        self.simulation.logs = LogWriter(log_files)
        for slot in self.slots:
            self.simulation.power_on(slot, ())

    async def advance(self, until: int) -> bool:
        return self.simulation.run(until)

    def shortcuts(self) -> Shortcuts:
        return Shortcuts(self.simulation.run, self.simulation.command)

    def command(self, router: int, command: Command) -> None:
        self.simulation.command(router, command)

    async def ask(self, routers: Sequence[int], query: Query[AnswerT]) -> list[AnswerT]:
        asked = (self.slots[number].router for number in routers)
        return [query.ask(router, self.now) for router in asked if router is not None]

    def impair(self, router: int, port: int, impairment: Impairment) -> None:
        self.simulation.line_of(self.slots[router], port).impair(impairment)

    async def kill(self, router: int) -> None:
        self.simulation.power_off(self.slots[router])

    async def restart(self, router: int, unplugged: tuple[int, ...]) -> None:
        self.simulation.power_on(self.slots[router], unplugged)

    async def stop(self) -> None:
        self.simulation.logs.flush()
