"""A digest of a class as it stands in memory, which its file, if it has one, may no longer tell.

It covers the class's code and attributes, and the user's functions and values that they name.
Whatever cannot be told apart makes the digest unique, so that a result is never wrongly reused.
"""

import os
import pickle
from collections.abc import Iterator
from hashlib import sha256
from types import CodeType, FunctionType, ModuleType

from routerd.plugins.mistakes import CAUGHT

_PLAIN = (str, bytes, int, float, complex, type(None), type(...))
_SPECIAL_KEPT = ("__annotations__",)


def likeness(kind: type, modules: frozenset[str]) -> str:
    """Code from outside these top-level modules counts only by its name."""
    try:
        text = "\0".join(_Walk(modules).parts(kind))
    except CAUGHT:
        return os.urandom(16).hex()
    return sha256(text.encode(errors="backslashreplace")).hexdigest()


class _Walk:
    def __init__(self, modules: frozenset[str]) -> None:
        self._modules = modules
        self._seen: dict[int, tuple[int, object]] = {}

    def parts(self, value: object) -> Iterator[str]:
        yield type(value).__qualname__
        if isinstance(value, _PLAIN):
            yield repr(value)
        elif isinstance(value, set | frozenset):
            yield from sorted("".join(_Walk(self._modules).parts(item)) for item in value)
        elif isinstance(value, tuple):
            yield str(len(value))
            for item in value:
                yield from self.parts(item)
        elif id(value) in self._seen:
            yield str(self._seen[id(value)][0])
        else:
            self._seen[id(value)] = len(self._seen), value  # held, lest its id be used again
            yield from self.parts(self._inside(value))

    def _inside(self, value: object) -> object:
        if isinstance(value, list):
            return tuple(value)
        if type(value) is dict:
            return tuple(value.items())
        if isinstance(value, ModuleType):
            is_own = value.__name__.partition(".")[0] in self._modules
            return _members(value) if is_own else value.__name__
        if isinstance(value, CodeType):
            return value.co_code, value.co_consts, value.co_names, value.co_varnames
        if isinstance(value, property):
            return value.fget, value.fset
        if isinstance(value, type | FunctionType):
            if value.__module__.partition(".")[0] not in self._modules:
                return value.__module__, value.__qualname__
            return (value.__bases__, _members(value)) if isinstance(value, type) else _of(value)
        if inner := getattr(value, "__wrapped__", None):  # a static method, or a cached function
            return inner
        if type(value).__module__.partition(".")[0] in self._modules:
            return type(value), vars(value)
        data = pickle.dumps(value)
        if any(module.encode() in data for module in self._modules):
            raise ValueError("it names the user's code, and does not hold it")
        return data


def _members(owner: type | ModuleType) -> tuple[object, ...]:
    """Without what Python itself puts there."""
    return tuple(
        (name, repr(value) if name in _SPECIAL_KEPT else value)
        for name, value in vars(owner).items()
        if name in _SPECIAL_KEPT
        or isinstance(value, FunctionType)
        or not name.startswith(("__", "_abc_"))
    )


def _of(function: FunctionType) -> tuple[object, ...]:
    scope = function.__globals__
    named = [(name, scope[name]) for name in _names(function.__code__) if name in scope]
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    return function.__code__, function.__defaults__, function.__kwdefaults__, named, cells


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
