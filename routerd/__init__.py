"""A control-plane emulator for QoS routing. These names are the whole public API.

Each is imported when first used, so that a daemon, and `routerd --help`, load none of them.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from routerd.errors import InputError
from routerd.stale import refuse_stale_build as _refuse_stale_build
from routerd.version import VERSION as __version__  # noqa: N811

if TYPE_CHECKING:
    from routerd.api import run
    from routerd.finder import RouteFinder
    from routerd.live.stepped import Lab
    from routerd.plugins.interface import Algorithm, Call, Link, Trigger, TriggerLink, View
    from routerd.results.result import load_result
    from routerd.sweep.api import sweep
    from routerd.topology.load import load_topology

__all__ = [
    "Algorithm",
    "Call",
    "InputError",
    "Lab",
    "Link",
    "RouteFinder",
    "Trigger",
    "TriggerLink",
    "View",
    "__version__",
    "load_result",
    "load_topology",
    "run",
    "sweep",
]

_HOMES = {
    **dict.fromkeys(
        ("Algorithm", "Call", "Link", "Trigger", "TriggerLink", "View"), "routerd.plugins.interface"
    ),
    "Lab": "routerd.live.stepped",
    "RouteFinder": "routerd.finder",
    "load_result": "routerd.results.result",
    "load_topology": "routerd.topology.load",
    "run": "routerd.api",
}

_refuse_stale_build()


def __getattr__(name: str) -> object:
    if name == "sweep":  # the package of that name, which can be called
        return import_module("routerd.sweep")
    if name not in _HOMES:
        raise AttributeError(f"module 'routerd' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
