"""Asks a user's trigger about a link. It is compiled, since every booking comes by here."""

from collections.abc import Callable
from typing import Any

from routerd.plugins.interface import TriggerLink
from routerd.plugins.mistakes import CAUGHT, MisuseError


class Asker:
    """`failure` makes the error for what the trigger raised, and the name of the link."""

    def __init__(self, trigger: Any, failure: Callable[[BaseException, str], Exception]) -> None:
        self._trigger = trigger
        self._failure = failure

    def fires(self, name: str, capacity: int, available: int, advertised: int, age: int) -> bool:
        """Serves as a router's `Judge`."""
        link = TriggerLink(name, capacity, available, advertised, age / 1e9)
        try:
            answer = self._trigger.fires(link)
            if answer is None:
                raise MisuseError("it returned None; return True or False")
            return bool(answer)
        except CAUGHT as error:
            raise self._failure(error, name) from error
