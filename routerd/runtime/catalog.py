"""The runtimes by name. Each is imported only when it is used."""

from pkgutil import resolve_name

from routerd.errors import InputError
from routerd.runtime.interface import NOT_SPREAD, Runtime, RuntimePlan, Spread
from routerd.text import plural

RUNTIMES = {
    "tasks": "routerd.runtime.realtime.tasks:TasksRuntime",
    "processes": "routerd.runtime.daemons.processes:ProcessesRuntime",
    "compose": "routerd.runtime.containers.compose:compose_runtime",
    "virtual": "routerd.runtime.virtual.runtime:VirtualRuntime",
}
_SPREAD = "routerd.runtime.spread.runtime:SpreadRuntime"


def create_runtime(name: str, plan: RuntimePlan) -> Runtime:
    """A runtime that has not yet started."""
    _check_spread(name, plan.spread, len(plan.routers))
    is_spread = plan.spread.scheduler is not None or plan.spread.jobs not in (None, 1)
    runtime: Runtime = resolve_name(_SPREAD if is_spread else RUNTIMES[name])(plan)
    return runtime


def _check_spread(name: str, spread: Spread, routers: int) -> None:
    jobs, scheduler = spread.jobs, spread.scheduler
    if jobs is not None and scheduler is not None:
        raise InputError(
            "give --jobs for this machine or --scheduler for a cluster, but not both; a cluster's"
            " workers decide how many processes there are"
        )
    if spread != NOT_SPREAD and name != "tasks":
        flag = "--jobs" if scheduler is None else "--scheduler"
        raise InputError(
            f"{flag} spreads the tasks runtime, but the runtime is {name}; use --runtime tasks,"
            f" or leave {flag} out"
        )
    if jobs is not None and (type(jobs) is not int or jobs < 1):
        raise InputError(f"--jobs must be a whole number from 1 up, not {jobs!r}")
    if jobs is not None and jobs > routers:
        raise InputError(
            f"--jobs {jobs} is more than the network's {plural(routers, 'router')}; each process"
            " needs one at least"
        )
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise InputError(
            f"--scheduler needs an address such as tcp://10.0.0.1:8786, not {scheduler!r}"
        )
