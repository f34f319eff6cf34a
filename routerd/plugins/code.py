"""A plug-in's source: read once, so that it can be copied, sent to other machines and run there.

1. It is the user's file, and each module beside it, or in its package, that it imports.
2. Running it makes new modules, under names of their own. So nothing is left from an earlier
   run, and a file named `random.py` hides nothing.
"""

import ast
import builtins
import sys
import warnings
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from contextvars import Context
from functools import cached_property, partial
from hashlib import sha256
from importlib.util import resolve_name
from itertools import accumulate
from pathlib import Path, PurePosixPath
from types import ModuleType
from typing import Any

from routerd.errors import InputError
from routerd.plugins.mistakes import CAUGHT, reported
from routerd.reading.text import read_bytes

_MAX_BYTES = 16 << 20
_NEVER_OWN = sys.stdlib_module_names | {"routerd"}


class Code:
    """`files` holds each file's content by its path in `folder`. The first is the user's own."""

    def __init__(self, folder: str, files: Mapping[str, bytes]) -> None:
        self.folder = folder
        self.files = files
        self.main = next(iter(files))

    def __reduce__(self) -> tuple[object, ...]:
        return Code, (self.folder, self.files)

    @property
    def path(self) -> str:
        """Where the user has the file."""
        return str(Path(self.folder, self.main))

    @cached_property
    def digest(self) -> str:
        """The file's SHA-256 or, if there are several files, that of theirs."""
        each = [sha256(content).hexdigest() for content in self.files.values()]
        return each[0] if len(each) == 1 else sha256("".join(each).encode()).hexdigest()

    @property
    def sources(self) -> dict[str, bytes]:
        """The files, by the paths that their frames name."""
        return {str(Path(self.folder, name)): content for name, content in self.files.items()}

    @cached_property
    def module(self) -> ModuleType:
        """Rule 2."""
        try:
            return _Importer(self).module(_module_name(self.main))
        except CAUGHT as error:
            heading = f"{self.path}: the plug-in failed as it was imported"
            raise reported(heading, error, self.sources) from error

    @property
    def prefix(self) -> str:
        """What the names of its modules start with, once it is run."""
        return f"routerd_plugin_{self.digest[:12]}_"


def read_code(path: Path) -> Code:
    """Rule 1."""
    content = _read(path)
    if content.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        raise InputError("this file is in UTF-16, which Python cannot run; save it as UTF-8", path)
    path = path.absolute()
    folder = path.parent
    while (folder / "__init__.py").is_file() and folder != folder.parent:
        folder = folder.parent
    main = path.relative_to(folder).as_posix()
    top = _module_name(main).partition(".")[0]
    if not any(name == top for name in _imports(main, content)) and path.name != "__init__.py":
        folder, main = path.parent, path.name  # it needs nothing of its package
    among_others = any(folder.glob("*.dist-info"))
    files = {main: content}
    for name in (unread := [main]):
        for module in (*_with_parents(_package_of(name)), *_imports(name, files[name])):
            first = module.partition(".")[0]
            if not first or first in _NEVER_OWN or (among_others and first != top):
                continue
            if (found := _file_of(module, folder)) and found not in files:
                files[found] = _read(folder / found)
                unread.append(found)
    return Code(str(folder), files)


def _read(path: Path) -> bytes:
    """In a context of its own, or a sweep would take it for a file that its scenario names."""
    return Context().run(read_bytes, path, _MAX_BYTES)


def _file_of(module: str, folder: Path) -> str | None:
    parent = module.rpartition(".")[0]
    if parent and not _file_of(parent, folder):
        return None
    stem = module.replace(".", "/")
    names = (f"{stem}/__init__.py", f"{stem}.py")
    return next((name for name in names if (folder / name).is_file()), None)


def _imports(file: str, content: bytes) -> Iterator[str]:
    """The full name of whatever may be a module that this file imports, wherever it does."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(content)
    except (SyntaxError, ValueError):  # running it will say so
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield from _with_parents(alias.name)
        elif isinstance(node, ast.ImportFrom):
            with suppress(ImportError):
                module = resolve_name("." * node.level + (node.module or ""), _package_of(file))
                for alias in node.names:
                    yield from _with_parents(f"{module}.{alias.name}")


def _with_parents(module: str) -> Iterator[str]:
    return accumulate(module.split("."), "{}.{}".format)


def _module_name(file: str) -> str:
    path = PurePosixPath(file)
    parts = path.parent.parts if path.stem == "__init__" else (*path.parent.parts, path.stem)
    return ".".join(part.replace(".", "_") for part in parts)


def _package_of(file: str) -> str:
    return ".".join(PurePosixPath(file).parent.parts)


class _Importer:
    """Makes the modules of one running of the code, and serves their imports of each other."""

    def __init__(self, code: Code) -> None:
        self._code = code
        self._files = {_module_name(file): file for file in code.files}
        self._made: dict[str, ModuleType] = {}

    def module(self, name: str) -> ModuleType:
        parent, _, child = name.rpartition(".")
        package = self.module(parent) if parent else None
        if name not in self._made:
            file = self._files[name]
            module = self._made[name] = ModuleType(self._code.prefix + name.replace(".", "_"))
            module.__file__ = str(Path(self._code.folder, file))
            sys.modules[module.__name__] = module  # dataclasses and annotations look there
            if len(self._files) > 1:
                own = {"__import__": partial(self._import, _package_of(file))}
                vars(module)["__builtins__"] = vars(builtins) | own
            content = self._code.files[file]
            exec(compile(content, module.__file__, "exec", dont_inherit=True), vars(module))
            if package is not None:
                setattr(package, child, module)
        return self._made[name]

    def _import(
        self,
        package: str,
        name: str,
        globals: Any = None,
        locals: Any = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        name = resolve_name("." * level + name, package)
        if name not in self._files or name.partition(".")[0] in _NEVER_OWN:
            return builtins.__import__(name, globals, locals, fromlist or ())
        module = self.module(name)
        for item in fromlist or ():
            if f"{name}.{item}" in self._files and not hasattr(module, item):
                setattr(module, item, self.module(f"{name}.{item}"))
        return module if fromlist else self.module(name.partition(".")[0])
