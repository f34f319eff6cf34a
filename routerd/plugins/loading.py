"""Finds the plug-ins that a scenario may name. A scenario itself loads none.

1. Those that the user gives can be named within one `with loading(...)`, and not after it. A
   scenario that was read there keeps its own.
2. Installed packages are imported only for a name that is neither ours nor given, or to list them.
   One that is broken is an error only for a scenario that names what nobody else has.
3. One name has one owner, whatever its case. The same class may be loaded twice.
"""

import inspect
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from routerd.errors import InputError
from routerd.plugins.code import read_code
from routerd.plugins.interface import Algorithm, Trigger
from routerd.plugins.interface import Given as Given
from routerd.plugins.mistakes import CAUGHT, reported
from routerd.plugins.plugin import Plugin, Role
from routerd.routing.catalog import ALGORITHMS

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

GROUP = "routerd.plugins"

_NO_CLASS = "it defines no subclass of routerd.Algorithm or routerd.Trigger"
_CURRENT: "ContextVar[Plugins | None]" = ContextVar("plugins", default=None)
_IMPORTING: ContextVar[frozenset[str]] = ContextVar("importing", default=frozenset())


class Plugins:
    """Those that were given, and those that are installed."""

    def __init__(self, given: Iterable[Plugin] = ()) -> None:
        self.given: dict[tuple[Role, str], Plugin] = {}
        self.problems: list[str] = []
        """Why an installed package offers nothing, once it has been tried."""
        self._clashes: dict[tuple[Role, str], InputError] = {}
        for plugin in given:
            _add(self.given, plugin)

    def find(self, role: Role, name: str) -> Plugin | None:
        """The plug-in of this name. Raises `InputError` if two packages claim it."""
        key = role, name.lower()
        found = self.given.get(key) or self._installed.get(key)
        if key in self._clashes and key not in self.given:
            raise self._clashes[key]
        return found

    def every(self, role: Role) -> list[Plugin]:
        """All that can be named."""
        known = {k: each for k, each in self._installed.items() if k not in self._clashes}
        return [each for each in (known | self.given).values() if each.role == role]

    def refuse_installed_namesakes(self) -> None:
        """Rule 3, without importing a package whose entry point has another name."""
        names = {name for _, name in self.given}
        for entry in self._entry_points() if names else ():
            for plugin in self._offered(entry) if entry.name.lower() in names else ():
                _add(dict(self.given), plugin)

    @cached_property
    def _installed(self) -> dict[tuple[Role, str], Plugin]:
        """Rule 2."""
        found: dict[tuple[Role, str], Plugin] = {}
        for plugin in (each for entry in self._entry_points() for each in self._offered(entry)):
            try:
                _add(found, plugin)
            except InputError as error:
                self._clashes[plugin.role, plugin.name.lower()] = error
                self.problems.append(str(error))
        return found

    def _entry_points(self) -> "list[EntryPoint]":
        from importlib.metadata import entry_points

        try:
            return sorted(entry_points(group=GROUP), key=lambda entry: (entry.name, entry.value))
        except CAUGHT as error:
            self.problems.append(f"the installed packages' entry points are unreadable: {error}")
            return []

    def _offered(self, entry: "EntryPoint") -> list[Plugin]:
        heading = f"the installed plug-in '{entry.name}' ({entry.value}) cannot be loaded"
        package = entry.value.replace(":", ".").partition(".")[0]
        try:
            target = entry.load()
            kinds = [target] if isinstance(target, type) else _classes(target, package).values()
            if not kinds:
                raise InputError(_NO_CLASS)
            return [Plugin.of_class(kind, "installed") for kind in kinds]
        except InputError as error:
            problem = f"{heading}: {error}"
        except CAUGHT as error:
            problem = str(reported(heading, error, {}, lambda name: name.startswith(package)))
        if problem not in self.problems:
            self.problems.append(problem)
        return []


@contextmanager
def loading(plugins: Iterable[Given] | Given | Plugins | None) -> Iterator[Plugins]:
    """Rule 1: a scenario that is read within the block may name these classes and files."""
    loaded = plugins if isinstance(plugins, Plugins) else _load_all(plugins)
    token = _CURRENT.set(loaded)
    try:
        yield loaded
    finally:
        _CURRENT.reset(token)


def current() -> Plugins:
    """Those that a scenario may name just now."""
    return _CURRENT.get() or Plugins()


def _load_all(given: object) -> Plugins:
    is_list = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    listed: Any = given if is_list else [given] * (given is not None)
    loaded = Plugins(plugin for each in listed for plugin in _load(each))
    loaded.refuse_installed_namesakes()
    return loaded


def _load(given: object) -> list[Plugin]:
    if isinstance(given, type):
        return [Plugin.of_class(given)]
    if not isinstance(given, str | PathLike):
        raise _not_a_plugin(given)
    code = read_code(Path(given).expanduser())
    if code.digest in _IMPORTING.get():
        cause = "the file loads itself; put its runs under if __name__ == '__main__':"
        raise InputError(cause, given)
    token = _IMPORTING.set(_IMPORTING.get() | {code.digest})
    try:
        classes = _classes(code.module, code.prefix)
    finally:
        _IMPORTING.reset(token)
    if not classes:
        raise InputError(_NO_CLASS, given)
    return [Plugin(kind, "file", code, attribute) for attribute, kind in classes.items()]


def _classes(module: object, prefix: str) -> dict[str, type]:
    """A module's plug-ins. A class that others build on is one only if it has a name of its own."""
    own = {
        attribute: kind
        for attribute, kind in (vars(module) if isinstance(module, ModuleType) else {}).items()
        if isinstance(kind, type)
        and issubclass(kind, Algorithm | Trigger)
        and kind.__module__.startswith(prefix)
    }
    bases = {base for kind in own.values() for base in kind.__mro__[1:]}
    return {
        attribute: kind
        for attribute, kind in own.items()
        if not (kind in bases or attribute.startswith("_"))
        or ("name" in vars(kind) and not inspect.isabstract(kind))
    }


def _add(known: dict[tuple[Role, str], Plugin], plugin: Plugin) -> None:
    """Rule 3."""
    name = plugin.name.lower()
    if plugin.role == "algorithm" and name in ALGORITHMS:
        raise InputError(f"{plugin.title}: routerd has an algorithm named {name}; rename yours")
    first = known.setdefault((plugin.role, name), plugin)
    if not first.is_same_as(plugin):
        raise InputError(
            f"two {plugin.role}s are named {name}: {first.title} and {plugin.title};"
            " rename one, or load only one"
        )


def _not_a_plugin(given: object) -> InputError:
    hint = "; give the class, not an instance" if isinstance(given, Algorithm | Trigger) else ""
    return InputError(f"plugins: expected classes or paths of files, not {given!r:.60}{hint}")
