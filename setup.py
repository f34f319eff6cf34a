"""Packaging that pyproject.toml cannot state: the bundled data, and the compiled modules.

ROUTERD_BUILD=pure compiles nothing, and ROUTERD_BUILD=compiled makes a failure to compile fatal.
Otherwise a failure leaves the same modules as plain Python, which gives the same results.
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from hashlib import sha256
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from threading import Lock
from zlib import crc32

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import PlatformError

BUNDLED = {"routerd.data.scenarios": "scenarios", "routerd.data.topologies": "topologies"}

RECIPE = ["Dockerfile", ".dockerignore", "pyproject.toml", "setup.py", "tools/base-image.sh"]
"""These ship too, so that an installed routerd can build its container image, and a base for it."""

TYPES = sorted(Path("routerd").rglob("*.pxd"))
SOURCES = [path.with_suffix(".py") for path in TYPES if path.with_suffix(".py").exists()]
COMPILED = sorted(".".join(path.with_suffix("").parts) for path in SOURCES)
"""A module is compiled if a .pxd file beside it gives its C types."""

SHARED = "routerd._cython"
"""Cython's support code for arrays, compiled once and not into each module."""

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "auto_pickle": False,
    "overflowcheck": True,
    "initializedcheck": False,
    "show_performance_hints": False,
}
KERNEL_DIRECTIVES = DIRECTIVES | {
    "infer_types": True,
    "overflowcheck": False,
    "cpow": True,
    "boundscheck": False,
    "wraparound": False,
}
"""Kernels trade Python's checks for speed. Other modules keep its semantics."""

# Fused multiply-adds would round differently from Python. Warnings would be about generated code.
# GCC would expect each of Cython's error paths to be taken one time in ten.
FLAGS = ["-g0", "-w", "-ffp-contract=off", "-fno-plt", "--param=builtin-expect-probability=100"]

HOT = (
    *("admission", "advertising", "cables", "calls", "channel", "database", "events", "flooding"),
    *("lanes", "link_set", "planner", "queues", "reservations", "router.router", "row", "rows"),
    *("first_hops", "instant", "sifting", "signalling", "simulation", "timers", "trigger"),
    *("call_record", "call_records", "call_rows", "dag", "hop", "placing", "source.source"),
    *("batches", "call_report", "call_statistics", "pairs", "row_order", "source.call"),
    *("fetching", "min_cost_dag"),
)
"""Outside these and the kernels, time goes to the interpreter, and -O2 only slows the build."""

HOT_FLAGS = ["-O2", "-finline-limit=1000"]
"""Cython's error paths make a small function look large. Clang ignores the second flag."""

FOR_EACH_CALL = {
    "call": {"no_gc": True, "freelist": 64},
    "call_record": {"no_gc": True, "freelist": 64},
    "call_report": {"no_gc": True, "freelist": 8},
    "dag": {"no_gc": True},
    "hop": {"no_gc": True, "freelist": 64},
}
"""More directives, which Cython ignores in a .pxd file. These modules make many objects that are
in no cycle. Taking one off the collector's list would wait for its neighbours' memory."""

MOST_JOBS = 8
MODULES_A_NOTE = 6

BUILD = os.environ.get("ROUTERD_BUILD", "")
if BUILD not in ("", "pure", "compiled"):
    sys.exit(f"ROUTERD_BUILD is '{BUILD}'; set it to 'pure' or 'compiled', or unset it")


def remove_binaries(root, but=()):
    """A compiled module hides its source, so none may outlive the build that made it."""
    for pattern in ("*.so", "*.pyd", "_cython.*.sources"):
        for binary in set(Path(root, "routerd").rglob(pattern)).difference(but):
            binary.unlink()


def read_binaries(root):
    binaries = Path(root, "routerd").rglob("*.so")
    return {path.relative_to(root): path.read_bytes() for path in binaries}


def list_sources():
    """What routerd/stale.py compares with the files that it finds."""
    return "".join(
        f"{crc32(path.read_bytes())} {path.relative_to('routerd').as_posix()}\n"
        for path in sorted([*SOURCES, *TYPES])
    )


def count_jobs():
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MOST_JOBS)


def translate_to_c(name, sources):
    from Cython.Build import cythonize
    from Cython.Compiler import Errors, Options

    directives = KERNEL_DIRECTIVES if ".kernels." in name else DIRECTIVES
    Options.get_directive_defaults().update(no_gc=False, freelist=0)  # each needs a default
    Errors.LEVEL = 2  # below that, it warns of each subclass that a module with a freelist imports
    Options.buffer_max_dims = 2  # an array then takes 64 bytes of its owner, and not 208
    (translated,) = cythonize(
        Extension(name, sources),
        build_dir="build",
        compiler_directives=directives | FOR_EACH_CALL.get(name.rpartition(".")[2], {}),
        shared_utility_qualified_name=SHARED,
        force=True,
        quiet=True,
    )
    return translated.sources


def as_module():
    """This file, as other processes can find it. pip runs its text, in a `__main__` of its own."""
    sys.path.insert(0, str(Path.cwd()))
    return import_module("setup")


class BuildAllOrNothing(build_ext):
    """The compiled modules call each other in C, so one cannot work without the rest.

    A module is built again when the content of what it is made from changes. Dates are not used.
    """

    def run(self):
        if BUILD == "pure":
            return
        if self.editable_mode:  # pip's folder is new each time, and would rebuild everything
            self.build_lib = f"build/editable-{sys.implementation.cache_tag}"
        self.force = True
        sources = list_sources()  # read first, so that an edit during the build is noticed
        try:
            super().run()
            Path(f"{self.get_ext_fullpath(SHARED)}.sources").write_text(sources, "utf-8")
        except Exception as error:
            if BUILD == "compiled":
                raise
            self.extensions = []
            remove_binaries("." if self.inplace else self.build_lib)
            print(
                f"warning: routerd could not be compiled ({error}). It will run as plain Python, "
                "with the same results but more slowly. On Debian, gcc and python3-dev mend that.",
                file=sys.stderr,
            )

    def build_extensions(self):
        self.digests = {extension.name: self.digest(extension) for extension in self.extensions}
        kept = [extension for extension in self.extensions if self.is_current(extension)]
        remove_binaries(self.build_lib, but=map(self.binary, kept))
        self.waiting = [extension for extension in self.extensions if extension not in kept]
        if not self.waiting:
            return
        self.try_compiler()
        self.parallel, self.done, self.lock = count_jobs(), 0, Lock()
        print(f"Compiling {len(self.waiting)} of {len(self.extensions)} modules", flush=True)
        self.translate_to_c = as_module().translate_to_c
        # Each thread has Cython translate a module in a process, and then waits for the compiler.
        with ProcessPoolExecutor(self.parallel, get_context("spawn")) as self.translators:
            self.failed = False
            super().build_extensions()

    def build_extension(self, extension):
        if self.failed or extension not in self.waiting:
            return
        try:
            self.translate(extension)
            super().build_extension(extension)
        except BaseException:
            self.failed = True
            raise
        self.digest_file(extension).write_text(self.digests[extension.name])
        with self.lock:
            self.done += 1
            if self.done % MODULES_A_NOTE == 0:
                print(f"Compiled {self.done} of {len(self.waiting)}", flush=True)

    def copy_extensions_to_source(self):
        if read_binaries(".") != read_binaries(self.build_lib):  # a running lab may be using them
            remove_binaries(".")
            super().copy_extensions_to_source()

    def try_compiler(self):
        """Without a compiler, fail before any time goes into translating."""
        probe = Path(self.build_temp, "probe.c")
        probe.parent.mkdir(parents=True, exist_ok=True)
        probe.write_text("#include <Python.h>\n")
        try:
            self.compiler.compile([str(probe)], output_dir=self.build_temp)
        except Exception as error:
            raise PlatformError("there is no working C compiler with Python's headers") from error

    def translate(self, extension):
        job = self.translators.submit(self.translate_to_c, extension.name, extension.sources)
        extension.sources = job.result()

    def digest(self, extension):
        """Covers the source, the C types that it imports, this file, and the tools."""
        from Cython import __version__
        from Cython.Build.Dependencies import create_dependency_tree

        files = {"setup.py"}
        if extension.name != SHARED:
            files |= create_dependency_tree(quiet=True).all_dependencies(extension.sources[0])
        contents = sorted(Path(name).read_bytes() for name in files)
        tools = (__version__, sys.version, os.environ.get("CC"), os.environ.get("CFLAGS"))
        return sha256(repr((contents, tools)).encode()).hexdigest()

    def is_current(self, extension):
        noted = self.digest_file(extension)
        is_built = self.binary(extension).exists() and noted.exists()
        if is_built and noted.read_text() == self.digests[extension.name]:
            return True
        noted.unlink(missing_ok=True)
        return False

    def binary(self, extension):
        return Path(self.get_ext_fullpath(extension.name))

    def digest_file(self, extension):
        """It is kept outside the folder that becomes the wheel."""
        folder = Path(f"{self.build_lib}.digests")
        folder.mkdir(parents=True, exist_ok=True)
        return folder / extension.name

    def get_source_files(self):
        return []  # the sources are modules of the package already, and the C is generated


class BuildWithRecipe(build_py):
    def run(self):
        self.force = True  # or an older file would not replace the last build's copy
        super().run()
        if BUILD == "pure":
            remove_binaries(self.build_lib)
        for name in RECIPE:
            copy = Path(self.build_lib, "routerd", "data", "image", name)
            self.mkpath(str(copy.parent))
            self.copy_file(name, str(copy))


def extensions():
    if BUILD == "pure":
        remove_binaries(".")
        return []
    sources = {SHARED: "_cython.c"} | {name: name.replace(".", "/") + ".py" for name in COMPILED}
    return [
        Extension(
            name,
            [path],
            extra_compile_args=[
                *FLAGS,
                *(HOT_FLAGS if name.endswith(HOT) else ["-O2" if ".kernels." in name else "-O1"]),
            ],
        )
        for name, path in sources.items()
    ]


if __name__ == "__main__":  # the processes that translate import this file too
    setup(
        packages=[*find_packages(include=["routerd*"]), *BUNDLED],
        package_dir=BUNDLED,
        package_data={"": ["*.pxd"], "routerd.report.page": ["assets/*"]}
        | {name: ["**/*.yaml", "**/*.csv"] for name in BUNDLED},
        include_package_data=False,
        ext_modules=extensions(),
        cmdclass={"build_ext": BuildAllOrNothing, "build_py": BuildWithRecipe},
    )
