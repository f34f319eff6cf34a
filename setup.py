"""Packaging that pyproject.toml cannot state: the bundled data, and the compiled modules.

ROUTERD_BUILD=pure compiles nothing, and ROUTERD_BUILD=compiled makes a failure to compile fatal.
Otherwise a failure leaves the same modules as plain Python, which gives the same results.
"""

import os
import sys
from pathlib import Path

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

BUNDLED = {"routerd.data.scenarios": "scenarios", "routerd.data.topologies": "topologies"}

RECIPE = ["Dockerfile", ".dockerignore", "pyproject.toml", "setup.py"]
"""These ship too, so that an installed routerd can build its container image."""

COMPILED = sorted(".".join(path.with_suffix("").parts) for path in Path("routerd").rglob("*.pxd"))
"""A module is compiled if a .pxd file beside it gives its C types."""

SHARED = "routerd._cython"
"""Cython's support code for arrays, compiled once and not into each module."""

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "auto_pickle": False,
    "overflowcheck": True,
}
KERNEL_DIRECTIVES = DIRECTIVES | {
    "infer_types": True,
    "overflowcheck": False,
    "cpow": True,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
}
"""Kernels trade Python's checks for speed. Other modules keep its semantics."""

# Fused multiply-adds would round differently from Python. Warnings would be about generated code.
FLAGS = ["-g0", "-w", "-ffp-contract=off", "-fno-plt"]

BUILD = os.environ.get("ROUTERD_BUILD", "")
if BUILD not in ("", "pure", "compiled"):
    sys.exit(f"ROUTERD_BUILD is '{BUILD}'; set it to 'pure' or 'compiled', or unset it")


def remove_binaries(root):
    """A compiled module hides its source, so none may outlive the build that made it."""
    for pattern in ("*.so", "*.pyd"):
        for binary in Path(root, "routerd").rglob(pattern):
            binary.unlink()


class BuildAllOrNothing(build_ext):
    """The compiled modules call each other in C, so one cannot work without the rest."""

    def run(self):
        if self.editable_mode:  # pip's folder is new each time, and would rebuild everything
            self.build_lib = f"build/editable-{sys.implementation.cache_tag}"
        try:
            self.translate()
            self.parallel = os.cpu_count()
            super().run()
        except Exception as error:
            if BUILD == "compiled":
                raise
            self.extensions = []
            remove_binaries("." if self.inplace else self.build_lib)
            print(
                f"warning: routerd could not be compiled ({error}). It will run as plain Python, "
                "with the same results but more slowly. Install a C compiler to mend that.",
                file=sys.stderr,
            )

    def translate(self):
        from Cython.Build import cythonize

        for extension in self.extensions:
            (translated,) = cythonize(
                extension,
                build_dir="build",
                compiler_directives=KERNEL_DIRECTIVES
                if ".kernels." in extension.name
                else DIRECTIVES,
                shared_utility_qualified_name=SHARED,
                quiet=True,
            )
            extension.sources = translated.sources

    def get_source_files(self):
        return []  # the sources are modules of the package already, and the C is generated


class BuildWithRecipe(build_py):
    def run(self):
        super().run()
        folder = Path(self.build_lib, "routerd", "data", "image")
        self.mkpath(str(folder))
        for name in RECIPE:
            self.copy_file(name, str(folder / name))


def extensions():
    if BUILD == "pure":
        remove_binaries(".")
        return []
    sources = {SHARED: "_cython.c"} | {name: name.replace(".", "/") + ".py" for name in COMPILED}
    # Outside the kernels, time goes into calls to the interpreter, and -O2 only slows the build.
    return [
        Extension(
            name, [path], extra_compile_args=[*FLAGS, "-O2" if ".kernels." in name else "-O1"]
        )
        for name, path in sources.items()
    ]


setup(
    packages=[*find_packages(include=["routerd*"]), *BUNDLED],
    package_dir=BUNDLED,
    package_data={"": ["*.pxd"], "routerd.report.page": ["assets/*"]}
    | {name: ["**/*.yaml", "**/*.csv"] for name in BUNDLED},
    ext_modules=extensions(),
    cmdclass={"build_ext": BuildAllOrNothing, "build_py": BuildWithRecipe},
)
