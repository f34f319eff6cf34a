"""The containers' image, which is built from the source of the routerd that is running."""

import asyncio
import logging
import os
import re
import shlex
import sys
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from routerd.bundled import bundled
from routerd.errors import InputError
from routerd.runtime.containers.docker import attempt, failure
from routerd.version import VERSION

BASE_VARIABLE = "ROUTERD_BASE_IMAGE"
OFFICIAL_BASE = "python:3.11-slim"
LOCAL_BASE = "routerd-base"
"""What `tools/base-image.sh` builds."""

_RECIPE = ("Dockerfile", ".dockerignore", "pyproject.toml", "setup.py", "tools/base-image.sh")
_PACKAGE = Path(__file__).parents[2]
_LONGEST_LINE = 2**24
_PROGRESS = re.compile(r"(?:#\d+ [\d.]+ )?((?:Installing|Compiling|Compiled) [\w ]+)")
"""What the Dockerfile and setup.py say as they go. BuildKit puts a step and a time before it."""

_note = logging.getLogger(__name__).warning


def build_context() -> dict[str, Path]:
    """Each file that the Dockerfile needs, by its place in a checkout. Scenarios are left out."""
    sources = filter(_is_needed, sorted(_PACKAGE.rglob("*")))
    return (
        {name: _recipe_folder() / name for name in _RECIPE}
        | {path.relative_to(_PACKAGE.parent).as_posix(): path for path in sources}
        | {f"topologies/{name}.yaml": path for name, path in bundled("topologies").items()}
    )


def copy_context(folder: Path) -> None:
    """Lay the build context out in a folder."""
    (folder / "scenarios").mkdir(parents=True, exist_ok=True)
    for name, source in build_context().items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(source.read_bytes())


async def ensure_image(scratch: Path) -> str:
    """The image's name. It is built only once for each source and base."""
    base = await _choose_base()
    digest = sha256(f"{base} {_image_id(base)}".encode())
    for name, source in build_context().items():
        digest.update(name.encode() + sha256(source.read_bytes()).digest())
    image = f"routerd:{VERSION}-{digest.hexdigest()[:12]}"
    if not _image_id(image):
        _note("note: building the image %s, which takes a minute or more", image)
        copy_context(scratch)
        options = ("--force-rm", f"--build-arg=BASE_IMAGE={base}", f"--tag={image}")
        status, output = await _docker("build", *options, str(scratch))
        if status:
            raise failure(f"build the image on {base}", output)
    return image


async def _choose_base() -> str:
    """The local base is only ever built where nothing can be pulled, so it saves the attempt."""
    base = os.environ.get(BASE_VARIABLE) or OFFICIAL_BASE
    if _image_id(base):
        return base
    if not os.environ.get(BASE_VARIABLE) and _image_id(LOCAL_BASE):
        _note("note: there is no image %s here, so the local base %s is used", base, LOCAL_BASE)
        return LOCAL_BASE
    status, output = await _docker("pull", "--quiet", "--", base)
    if not status:
        return base
    script = _recipe_folder() / "tools" / "base-image.sh"
    command = shlex.join(["sudo", f"PYTHON={sys.executable}", "bash", str(script)])
    raise InputError(
        f"{failure(f'pull the base image {base}', output)}\nName an image that has Python 3.11 or"
        f" later in {BASE_VARIABLE}, or build {LOCAL_BASE} from Debian's packages:\n  {command}"
    )


def _recipe_folder() -> Path:
    """An installed routerd carries the files that a checkout keeps at its root."""
    installed = _PACKAGE / "data" / "image"
    return installed if installed.is_dir() else _PACKAGE.parent


def _is_needed(path: Path) -> bool:
    """Compiled modules go along, since the Dockerfile compiles nothing if it can use them."""
    is_spare = path.suffix in (".pyc", ".c")
    return path.is_file() and not is_spare and not path.is_relative_to(_PACKAGE / "data")


def _image_id(image: str) -> str:
    return attempt("docker", "image", "inspect", "--format={{.Id}}", "--", image).stdout.strip()


async def _docker(*arguments: str) -> tuple[int, str]:
    """A long command's status and output. Its progress is noted. Cancelling stops it."""
    process = await asyncio.create_subprocess_exec(
        "docker",
        *arguments,
        stdin=asyncio.subprocess.DEVNULL,
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.STDOUT,
        start_new_session=True,
        limit=_LONGEST_LINE,
    )
    assert process.stdout is not None
    lines = []
    try:
        async for line in process.stdout:
            lines.append(line.decode(errors="replace"))
            if progress := _PROGRESS.fullmatch(lines[-1].strip()):
                _note("  %s", progress[1])
        await process.wait()
    finally:
        with suppress(ProcessLookupError):
            process.kill()
        status = await process.wait()
    return status, "".join(lines)
