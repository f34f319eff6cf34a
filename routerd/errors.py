"""The one error that bad input, or an unfit machine, raises."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Self


class InputError(ValueError):
    """Input that routerd cannot use. The message names the file, the line and the cause."""

    def __init__(self, cause: str, file: object = None, line: int | None = None) -> None:
        place = ":".join(str(part) for part in (file, line) if part is not None)
        super().__init__(f"{place}: {cause}" if place else cause)

    @classmethod
    def joining(cls, errors: Iterable["InputError"]) -> Self:
        """One error that reports several, a line each."""
        return cls("\n".join(str(error) for error in errors))


class PluginError(InputError):
    """A mistake in a user's code. The message says all that there is to say of where."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A clause to append to a message: the known word nearest to a misspelt one, if any."""
    folded = {choice.casefold(): choice for choice in known}
    nearest = get_close_matches(word.casefold(), folded, n=1)
    return f"; did you mean '{folded[nearest[0]]}'?" if nearest else ""
