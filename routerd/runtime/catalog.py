"""The runtimes by name. Each is imported only when it is used."""

from pkgutil import resolve_name

from routerd.runtime.interface import Plan, Runtime

RUNTIMES = {
    "tasks": "routerd.runtime.tasks:TasksRuntime",
    "processes": "routerd.runtime.processes:ProcessesRuntime",
    "compose": "routerd.runtime.compose:compose_runtime",
    "virtual": "routerd.runtime.virtual:VirtualRuntime",
}


def create_runtime(name: str, plan: Plan) -> Runtime:
    """A runtime that has not yet started."""
    runtime: Runtime = resolve_name(RUNTIMES[name])(plan)
    return runtime
