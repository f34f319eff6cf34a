"""A run in which a router dies unasked."""

from pathlib import Path

from routerd.lab.run import Run
from routerd.scenario.load import load_scenario
from routerd.scenario.schema import Event
from routerd.units import SECOND

DIED = Path(__file__).parent / "results" / "died.yaml"


def dying(at, returns=None, **overrides):
    """In virtual time, r1 ends as a daemon does: the lab hears of it only afterwards."""
    run = Run(load_scenario(DIED, {"runtime": "virtual", **overrides}))

    async def die():
        await run.lab.runtime.kill(1)
        run.lab.runtime.plan.on_death(1)

    async def come_back():
        await run.lab.apply(Event(at=run.lab.now, restart="r1"))

    run.timeline.at(round(at * SECOND), die)
    if returns is not None:
        run.timeline.at(round(returns * SECOND), come_back)
    return run
