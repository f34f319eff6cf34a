"""Presents a user's trigger to the router."""

from typing import Any

from routerd.plugins.judge import Asker
from routerd.plugins.plugin import Plugin
from routerd.router.policy import Judge, PluginTrigger


class ChosenTrigger(PluginTrigger, frozen=True, kw_only=True):
    """A user's trigger, with a value for each of its keys."""

    plugin: Plugin
    values: tuple[tuple[str, Any], ...]

    def judge(self, router: str) -> Judge:
        def failure(error: BaseException, link: str) -> Exception:
            return self.plugin.failure(error, "fires", router, f", for link {link}")

        return Asker(self.plugin.instance(dict(self.values), router), failure).fires
