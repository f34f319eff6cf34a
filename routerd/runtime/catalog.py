"""The runtimes by name. Each is imported only when it is used."""

from pkgutil import resolve_name

from routerd.runtime.interface import Runtime, RuntimePlan

RUNTIMES = {
    "tasks": "routerd.runtime.realtime.tasks:TasksRuntime",
    "processes": "routerd.runtime.daemons.processes:ProcessesRuntime",
    "compose": "routerd.runtime.containers.compose:compose_runtime",
    "virtual": "routerd.runtime.virtual.runtime:VirtualRuntime",
}


def create_runtime(name: str, plan: RuntimePlan) -> Runtime:
    """A runtime that has not yet started."""
    runtime: Runtime = resolve_name(RUNTIMES[name])(plan)
    return runtime
