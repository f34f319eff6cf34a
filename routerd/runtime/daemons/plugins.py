"""How a lab's plug-ins reach its daemons, and how a daemon's file names one.

The code goes in the lab's private folder, which is also mounted in each container. A daemon that
is started by hand has only what `--plugin` gives it, and what is installed.
"""

import pickle
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from msgspec import structs, to_builtins

from routerd.errors import InputError
from routerd.plugins.used import used_by
from routerd.router.config import RouterConfig
from routerd.router.policy import PluginTrigger
from routerd.routing.algorithm import PluginOptions
from routerd.routing.catalog import DEFAULT, OPTIONS

_PARCEL = "plugins.pickle"


def send_plugins(router: RouterConfig, folder: Path) -> None:
    """Put the plug-ins that the routers use, if any, in the lab's folder."""
    if plugins := used_by(router):
        (folder / _PARCEL).write_bytes(pickle.dumps(plugins))


@contextmanager
def receiving_plugins(folder: Path) -> Iterator[None]:
    """Within the block, daemons' files may name the plug-ins that the lab has sent."""
    if not (folder / _PARCEL).exists():
        yield
        return
    from routerd.plugins.loading import Plugins, loading

    plugins = pickle.loads((folder / _PARCEL).read_bytes())
    for plugin in plugins:
        plugin.kind  # noqa: B018 (it runs the code, before any daemon is forked)
    with loading(Plugins(plugins)):
        yield


def as_document(router: RouterConfig) -> dict[str, Any]:
    """A router's part of a daemon's file."""
    routing: Any = router.routing
    trigger: Any = router.flooding.trigger
    if isinstance(router.routing, PluginOptions):
        routing = {"algorithm": routing.plugin.name, **dict(routing.values)}
    if isinstance(router.flooding.trigger, PluginTrigger):
        trigger = {"name": trigger.plugin.name, **dict(trigger.values)}
    flooding = structs.replace(router.flooding, trigger=trigger)
    document: dict[str, Any] = to_builtins(
        structs.replace(router, routing=routing, flooding=flooding)
    )
    return document


def take_plugins(document: object, path: Path) -> tuple[Any, Any]:
    """Remove the blocks that name plug-ins from a daemon's file, and read them.

    The result is the algorithm and the trigger, each None unless it is a plug-in.
    """
    router = document.get("router") if isinstance(document, dict) else None
    if not isinstance(router, dict):
        return None, None
    routing, flooding = router.get("routing"), router.get("flooding")
    is_algorithm = (
        isinstance(routing, dict) and str(routing.get("algorithm", DEFAULT)) not in OPTIONS
    )
    is_trigger = isinstance(flooding, dict) and isinstance(flooding.get("trigger"), dict)
    if not is_algorithm and not is_trigger:
        return None, None
    return _read(
        router.pop("routing") if is_algorithm else None,
        router["flooding"].pop("trigger") if is_trigger else None,
        path,
    )


def _read(routing: dict[str, Any] | None, trigger: object, path: Path) -> tuple[Any, Any]:
    from routerd.plugins.keys import PERIOD, defines
    from routerd.plugins.loading import current
    from routerd.reading.nodes import from_python
    from routerd.reading.reader import Reader
    from routerd.scenario.plugins import TriggerSyntax
    from routerd.scenario.routing import RoutingSyntax

    plugin = routing and current().find("algorithm", str(routing["algorithm"]))
    if (
        routing
        and plugin
        and defines(plugin.kind, "precompute")
        and type(routing.get(PERIOD)) is int
    ):
        routing[PERIOD] = f"{routing[PERIOD]}ns"
    blocks = (
        (RoutingSyntax(), routing, "router.routing"),
        (TriggerSyntax(), trigger, "router.flooding.trigger"),
    )
    try:
        with Reader() as reader:
            algorithm, trigger = (
                None if block is None else syntax.attempt(from_python(block, key), reader)
                for syntax, block, key in blocks
            )
    except InputError as error:
        raise InputError(str(error), path) from None
    return algorithm, trigger
