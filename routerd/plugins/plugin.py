"""One user's class, with the code that it came from. It can be pickled for another machine.

1. A class that its file defines travels as that file, and is made anew where it is first used.
   If the same package is installed there, that is used, with its data and compiled modules.
2. Any other class, such as a notebook's, travels only to Dask's workers, by cloudpickle.
"""

import dataclasses
import inspect
import pickle
import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from importlib import import_module
from operator import attrgetter
from pathlib import Path
from typing import Any, Literal

from routerd.errors import InputError
from routerd.plugins.code import Code, read_code
from routerd.plugins.interface import Algorithm, Trigger
from routerd.plugins.keys import Keys
from routerd.plugins.likeness import likeness
from routerd.plugins.mistakes import CAUGHT, reported

Role = Literal["algorithm", "trigger"]
Origin = Literal["file", "class", "installed"]

_NAME = re.compile(r"\w[\w.+-]{0,63}")
_GUARD = re.compile(rb"""^if\s+__name__\s*==\s*["']__main__["']""", re.MULTILINE)


class Plugin:
    """`attribute` is what the code calls the class; empty if running it would not make it."""

    def __init__(self, kind: type, origin: Origin, code: Code | None, attribute: str) -> None:
        self.kind = kind
        self.origin = origin
        self.code = code
        self.attribute = attribute
        self.role: Role = "algorithm" if issubclass(kind, Algorithm) else "trigger"
        self.name: str = getattr(kind, "name", "")
        self.title = kind.__qualname__ + (f" in {code.path}" if code else "")
        """How a message names the class."""
        self._module = kind.__module__
        self._pickled = b""
        try:
            self._check()
        except InputError as error:
            raise InputError(f"{self.title}: {error}") from None

    @classmethod
    def of_class(cls, kind: type, origin: Origin = "class") -> "Plugin":
        """The plug-in for a class that has been imported already."""
        if not issubclass(kind, Algorithm | Trigger):
            raise InputError(f"{kind.__qualname__} must subclass routerd.Algorithm or Trigger")
        module = sys.modules.get(kind.__module__)
        path = Path(getattr(module, "__file__", None) or "")
        code = read_code(path) if path.suffix == ".py" and path.is_file() else None
        attribute = ""
        with suppress(AttributeError):
            if code and attrgetter(kind.__qualname__)(module) is kind:
                is_safe = kind.__module__ != "__main__" or _GUARD.search(code.files[code.main])
                attribute = kind.__qualname__ if is_safe else ""
        return cls(kind, origin, code, attribute)

    @cached_property
    def kind(self) -> type:
        """The class. After a journey it is made when first asked for."""
        if self.code is None or not self.attribute:
            return self._unpickled()
        if self.origin == "installed":
            with suppress(*CAUGHT):
                there = Plugin.of_class(attrgetter(self.attribute)(import_module(self._module)))
                if there.code and there.code.digest == self.code.digest:
                    return there.kind
        try:
            kind: type = attrgetter(self.attribute)(self.code.module)
        except AttributeError:
            raise InputError(f"{self.title}: importing the file does not define it") from None
        return kind

    @cached_property
    def keys(self) -> Keys:
        """Its keys in a scenario."""
        return Keys(self.kind)

    @property
    def summary(self) -> str:
        """One line for `routerd list`."""
        return inspect.cleandoc(self.kind.__doc__ or self.kind.__qualname__).partition("\n")[0]

    def is_same_as(self, other: "Plugin") -> bool:
        """Whether the two are one class, however each was loaded."""
        if self.code and other.code and self.attribute and other.attribute:
            is_same_name = self.kind.__qualname__ == other.kind.__qualname__
            return is_same_name and self.code.digest == other.code.digest
        return self.kind is other.kind

    def instance(self, values: Mapping[str, object], router: str) -> Any:
        """A router's own instance, whose keys are set before its `__init__` is called."""
        kind, attributes = self.kind, self.keys.attributes(values)
        try:
            made: Any = kind.__new__(kind)  # type: ignore[call-overload]
            for key, value in attributes.items():
                object.__setattr__(made, key, value)
            fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
            made.__init__(
                **{f.name: attributes[f.name] for f in fields if f.init and f.name in attributes}
            )
        except CAUGHT as error:
            raise self.failure(error, "__init__", router) from error
        return made

    def failure(
        self, error: BaseException, method: str, router: str, about: str = ""
    ) -> InputError:
        """The error that ends the run, for what a method has raised or returned."""
        heading = f"the {self.role} {self.name} failed in {method}() at router {router}{about}"
        sources, modules = self.code.sources if self.code else {}, self._own_modules
        return reported(
            heading,
            error,
            sources,
            lambda name: name.partition(".")[0] in modules,
            getattr(self.kind, method, None),
        )

    def __repr__(self) -> str:
        """A sweep reuses a result only under the same `repr`."""
        return f"Plugin({self.name}, {self._identity})"

    def __getstate__(self) -> dict[str, object]:
        """Rules 1 and 2."""
        state = {k: v for k, v in vars(self).items() if k not in ("kind", "keys", "_own_modules")}
        state["_identity"] = self._identity
        if not self.attribute and not self._pickled:
            try:
                state["_pickled"] = import_module("cloudpickle").dumps(self.kind)
            except CAUGHT as error:
                cause = f"{self.title} cannot be sent to another process ({error})"
                raise InputError(f"{cause}; put the class in a file, and load that") from None
        return state

    @cached_property
    def _identity(self) -> str:
        digest = self.code.digest if self.code and self.attribute else ""
        if self.origin == "file":
            return digest
        return f"{digest} {likeness(self.kind, self._own_modules)}"

    @cached_property
    def _own_modules(self) -> frozenset[str]:
        """The top-level modules of the class and of its bases, and those that its file imports."""
        modules = {each.__module__.partition(".")[0] for each in self.kind.__mro__}
        modules.update(Path(file).parts[0].removesuffix(".py") for file in self._files)
        return frozenset(modules - sys.stdlib_module_names - {"routerd"})

    @property
    def _files(self) -> Mapping[str, bytes]:
        return self.code.files if self.code else {}

    def _unpickled(self) -> type:
        try:
            kind: type = pickle.loads(self._pickled)
        except CAUGHT as error:
            cause = f"{self.title} cannot be made on this machine ({error!r})"
            raise InputError(f"{cause}; put all that it needs in a file, and load that") from None
        return kind

    def _check(self) -> None:
        if not isinstance(self.name, str) or not _NAME.fullmatch(self.name):
            found = f", not {self.name!r:.80}" if self.name else ""
            raise InputError(
                f'it needs a name such as name = "my-{self.role}": up to 64 letters, digits,'
                f" dots, hyphens and underscores{found}"
            )
        if issubclass(self.kind, Algorithm) and issubclass(self.kind, Trigger):
            raise InputError("it is both an algorithm and a trigger; write a class for each")
        if missing := sorted(getattr(self.kind, "__abstractmethods__", ())):
            raise InputError(f"it must define {missing[0]}()")
        self.keys  # noqa: B018 (it checks them)
