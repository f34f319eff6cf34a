"""Presents a user's trigger to the router."""

from typing import Any

from routerd.plugins.interface import TriggerLink
from routerd.plugins.mistakes import CAUGHT, MisuseError
from routerd.plugins.plugin import Plugin
from routerd.router.policy import Judge, PluginTrigger
from routerd.units import SECOND


class ChosenTrigger(PluginTrigger, frozen=True, kw_only=True):
    """A user's trigger, with a value for each of its keys."""

    plugin: Plugin
    values: tuple[tuple[str, Any], ...]

    def judge(self, router: str) -> Judge:
        user = self.plugin.instance(dict(self.values), router)

        def fires(name: str, capacity: int, available: int, advertised: int, age: int) -> bool:
            try:
                answer = user.fires(
                    TriggerLink(name, capacity, available, advertised, age / SECOND)
                )
                if answer is None:
                    raise MisuseError("it returned None; return True or False")
                return bool(answer)
            except CAUGHT as error:
                raise self.plugin.failure(error, "fires", router, f", for link {name}") from error

        return fires
