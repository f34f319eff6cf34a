"""Tells of a mistake in a plug-in, with the frames of the user's own code and no others."""

import linecache
from collections.abc import Callable, Iterator, Mapping
from importlib.util import decode_source
from traceback import format_exception_only, walk_tb
from types import CodeType

from routerd.errors import PluginError

CAUGHT = (Exception, SystemExit)
"""What a user's code may raise. `sys.exit(0)` must not pass for a run that went well."""

_MOST_FRAMES = 20


class MisuseError(ValueError):
    """A plug-in has broken a rule. `culprit` is the function that did, if it has returned."""

    def __init__(self, cause: str, culprit: object = None) -> None:
        super().__init__(cause)
        self.culprit = culprit


def reported(
    heading: str,
    error: BaseException,
    sources: Mapping[str, bytes],
    is_own_module: Callable[[str], bool] = lambda _: False,
    called: object = None,
) -> PluginError:
    """The error that ends the run. `sources` are the user's files, by path.

    `called` is the user's function, which is pointed at if none of its frames is left.
    """
    places = [
        (frame.f_code, line)
        for frame, line in walk_tb(error.__traceback__)
        if frame.f_code.co_filename in sources
        or is_own_module(str(frame.f_globals.get("__name__")))
    ]
    culprit = getattr(error, "culprit", None) or (None if places else called)
    if isinstance(code := getattr(culprit, "__code__", None), CodeType):
        places.append((code, code.co_firstlineno))
    frames = [text for place in places[-_MOST_FRAMES:] for text in _frame(*place, sources)]
    is_misuse = isinstance(error, MisuseError)
    cause = str(error) if is_misuse else "".join(format_exception_only(error)).rstrip()
    return PluginError("\n".join([f"{heading}:", *frames, cause]))


def _frame(code: CodeType, line: int, sources: Mapping[str, bytes]) -> Iterator[str]:
    path = code.co_filename
    yield f'  File "{path}", line {line}, in {code.co_name}'
    lines = (
        decode_source(sources[path]).split("\n") if path in sources else linecache.getlines(path)
    )
    if line and (text := "".join(lines[line - 1 : line]).strip()):
        yield f"    {text}"
