"""An edit to a compiled module never runs unnoticed, and setup.py builds what has changed."""

import os
import shutil
import subprocess
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from zlib import crc32

import pytest

import routerd
from routerd.routing.build import BUILD
from tests.playing import ROOT

PACKAGE = Path(routerd.__file__).parent
KERNEL = "routing/kernels/network"
SHARED = f"_cython{EXTENSION_SUFFIXES[0]}"


@pytest.fixture
def plain(tmp_path):
    """A package with routerd's own start-up, and one small module to compile."""
    package = tmp_path / "routerd"
    (package / KERNEL).parent.mkdir(parents=True)
    for name in ("__init__.py", "errors.py", "stale.py", "version.py"):
        shutil.copy(PACKAGE / name, package)
    for name in ("routing/__init__.py", "routing/kernels/__init__.py", "__main__.py"):
        (package / name).touch()
    (package / f"{KERNEL}.py").write_text("def answer():\n    return 1\n")
    (package / f"{KERNEL}.pxd").write_text("cpdef int answer()\n")
    return package


@pytest.fixture
def built(plain):
    """The same with the files that a build leaves. Its binaries are empty, and never loaded."""
    for name in (SHARED, KERNEL + EXTENSION_SUFFIXES[0]):
        (plain / name).touch()
    names = (f"{KERNEL}.py", f"{KERNEL}.pxd")
    listed = "".join(f"{crc32((plain / name).read_bytes())} {name}\n" for name in names)
    (plain / f"{SHARED}.sources").write_text(listed)
    return plain


def python(package, *words):
    variables = os.environ | {"PYTHONPATH": str(package.parent), "ROUTERD_BUILD": "compiled"}
    return subprocess.run(
        [sys.executable, *words], cwd=package.parent, env=variables, capture_output=True, text=True
    )


def edit(file, old, new):
    """Change a file, and leave its date as it was."""
    before = file.stat()
    file.write_text(file.read_text().replace(old, new))
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.mark.parametrize("suffix", [".py", ".pxd"])
def test_import_names_the_file_that_has_changed_whatever_its_date(built, suffix):
    edit(built / (KERNEL + suffix), "answer", "result")
    error = python(built, "-c", "import routerd").stderr.splitlines()[-1]
    assert error.startswith(f"ImportError: {built / KERNEL}{suffix} has changed")
    assert "make install" in error


@pytest.mark.parametrize(
    "words", [["-m", "routerd"], ["-B", "-m", "routerd", "x"], ["bin/routerd"]]
)
def test_a_command_gives_one_line_and_status_2(built, words):
    (built.parent / "bin").mkdir()
    (built.parent / "bin" / "routerd").write_text("import routerd")
    edit(built / f"{KERNEL}.py", "1", "2")
    done = python(built, *words)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "network.py has changed" in done.stderr


def test_a_new_date_alone_is_no_change(built):
    os.utime(built / f"{KERNEL}.py", (2**31, 2**31))
    assert python(built, "-c", "import routerd").returncode == 0


def test_a_module_may_not_outlive_its_source(built):
    (built / f"{KERNEL}.py").unlink()
    assert "network.py has changed" in python(built, "-c", "import routerd").stderr


def test_binaries_of_unknown_source_are_refused(built):
    (built / f"{SHARED}.sources").unlink()
    assert "older or an interrupted build" in python(built, "-c", "import routerd").stderr


def test_the_plain_build_runs_its_edits(built):
    for binary in built.rglob("*.so"):
        binary.unlink()
    edit(built / f"{KERNEL}.py", "1", "2")
    assert answer(built) == "2"


def test_source_that_is_loaded_on_purpose_runs_its_edits(built):
    shutil.copy(ROOT / "tools" / "campaign" / "source.py", built.parent)
    edit(built / f"{KERNEL}.py", "1", "2")
    assert answer(built, first="import source; source.use_source()") == "2"


def answer(package, first="pass"):
    program = f"{first}; from routerd.routing.kernels.network import answer; print(answer())"
    done = python(package, "-c", program)
    return done.stdout.strip() or done.stderr


@pytest.mark.soak
@pytest.mark.skipif(BUILD != "compiled", reason="there may be no compiler")
def test_a_build_compiles_what_has_changed_and_nothing_else(plain):
    def build():
        done = python(plain, "setup.py", "--quiet", "build_ext", "--inplace")
        assert done.returncode == 0, done.stderr
        return done.stdout

    shutil.copy(ROOT / "setup.py", plain.parent)
    assert build() == "Compiling 2 of 2 modules\n"
    orphan = plain / f"moved{EXTENSION_SUFFIXES[0]}"
    orphan.touch()
    assert (build(), answer(plain), orphan.exists()) == ("", "1", False)
    edit(plain / f"{KERNEL}.py", "1", "2")
    assert "make install" in answer(plain)
    assert (build(), answer(plain)) == ("Compiling 1 of 2 modules\n", "2")
