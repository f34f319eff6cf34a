"""What every run asks about plug-ins. Where there are none, nothing more is imported."""

from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Protocol

from routerd.errors import InputError
from routerd.plugins.interface import Given
from routerd.router.policy import FloodingPolicy
from routerd.routing.algorithm import Options

if TYPE_CHECKING:
    from routerd.plugins.plugin import Plugin


class Policies(Protocol):
    """A scenario, or a router's configuration."""

    @property
    def routing(self) -> Options: ...

    @property
    def flooding(self) -> FloodingPolicy: ...


def with_plugins(plugins: Iterable[Given] | None) -> AbstractContextManager[object]:
    """Serves `plugins=`: a scenario that is read within the block may name these."""
    if plugins is None:
        return nullcontext()
    from routerd.plugins.loading import loading

    return loading(plugins)


def used_by(policies: Policies) -> "list[Plugin]":
    """Its algorithm and its trigger, where they are plug-ins."""
    blocks = policies.routing, policies.flooding.trigger
    return [plugin for block in blocks if (plugin := getattr(block, "plugin", None))]


def require_files(policies: Policies) -> None:
    """Refuse a class that a daemon could not make from its file."""
    for plugin in used_by(policies):
        if not plugin.attribute:
            raise InputError(
                f"{plugin.title} is defined in a notebook, in a function or in the script that is"
                " running, so routers in other processes cannot load it; use the runtime virtual,"
                " or put the class at the top level of a file of its own"
            )
