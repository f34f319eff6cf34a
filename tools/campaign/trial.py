"""One seed, from its scenario to its verdict."""

import traceback
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

from routerd.lab.run import Run
from routerd.runtime.catalog import RUNTIMES
from routerd.runtime.host import run_on_new_loop
from routerd.scenario.load import load_scenario
from routerd.units import SECOND
from tools.campaign.at_rest import check_at_rest
from tools.campaign.facts import Facts, ViolationError
from tools.campaign.moments import Moment
from tools.campaign.scenarios import STORM, draw_scenario
from tools.campaign.survival import FAILS_AT, Survival
from tools.campaign.watching import Watch, WatchedRuntime

_TIME_TO_SETTLE = 10 * SECOND


@dataclass(frozen=True)
class Trial:
    """What came of a seed. `violation` is None if every promise was kept."""

    seed: int
    violation: str | None
    totals: Counter[str]
    moments: Counter[Moment]


def run_trial(seed: int, out: Path | None = None, through_codec: bool = True) -> Trial:
    """Play a seed. With `out`, write its result folder, with full logs."""
    document = draw_scenario(seed)
    scenario = load_scenario(document, {"log": "debug"} if out else {})
    with patch.dict(RUNTIMES, virtual=f"{WatchedRuntime.__module__}:{WatchedRuntime.__name__}"):
        run = Run(scenario, through_codec=through_codec)
    lab = run.lab
    assert isinstance(lab.runtime, WatchedRuntime)
    watch = lab.runtime.watch = Watch(lab, Facts(document))
    violation = None
    try:
        run_on_new_loop(_play(run, watch, out))
    except ViolationError as error:
        violation = f"at {lab.runtime.now / SECOND:.6f} s, {error}"
    except Exception:  # a crash is one more way to fail
        violation = traceback.format_exc()
    totals = Counter(calls=lab.calls.opened, faults=len(lab.faults), inputs=watch.inputs)
    return Trial(seed, violation, totals, watch.census.counts)


async def _play(run: Run, watch: Watch, out: Path | None) -> None:
    lab = run.lab

    async def begin_storm() -> None:
        watch.striker.until = lab.ready_at + int(STORM * SECOND)

    survival = None if lab.scenario.chaos else Survival(lab, watch.always)
    run.timeline.at(*(int(FAILS_AT * SECOND), survival.strike) if survival else (0, begin_storm))
    summary = (await run.play(out)).summary
    cut = {link for link, line in lab.network.impairments.items() if line.loss == 1}
    finished_at = lab.ready_at + run.timeline.findings.end
    down = check_at_rest(watch.always, cut | lab.network.unplugged, finished_at)
    watch.census.count(Moment.SETTLED_TUNNEL, down > 0)
    watch.census.count(Moment.LONE_CALL, survival is not None and survival.check())
    if lab.now - run.timeline.findings.end > _TIME_TO_SETTLE:
        raise ViolationError("the network took too long to come to rest")
    if not summary["ok"]:
        raise ViolationError(f"only the lab's audit finds fault: {summary['audit_findings']}")
