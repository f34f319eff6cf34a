"""Sweeps: one scenario at many points, each with the same seeds, in virtual time.

`routerd.sweep` is this package, and also a public function. Python binds the name to the package
whenever one of its modules is imported, so the package itself can be called.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from types import ModuleType


class _CallablePackage(ModuleType):
    @property
    def __wrapped__(self) -> Callable[..., object]:
        """The function, under the name by which `inspect` finds its signature."""
        function: Callable[..., object] = import_module("routerd.sweep.api").sweep
        return function

    def __call__(self, *args: object, **keywords: object) -> object:
        return self.__wrapped__(*args, **keywords)


sys.modules[__name__].__class__ = _CallablePackage
