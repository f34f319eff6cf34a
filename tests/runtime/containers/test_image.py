import os
import shlex
from pathlib import Path

import pytest

from routerd.errors import InputError
from routerd.routing.build import BUILD
from routerd.runtime.containers.image import BASE_VARIABLE, LOCAL_BASE, OFFICIAL_BASE, ensure_image

DOCKER = """#!/bin/sh
echo "$*" >> "$0.calls"
for last; do :; done
case $1 in
  image) grep -xF "$last" "$0.images" ;;
  pull) echo "no route to the registry"; exit 1 ;;
  build) printf '%s\\n' 'Step 9/20 : RUN echo "Installing the libraries"' \\
    'Installing the libraries' '#8 12.5 Compiled 6 of 37' ' ---> 0123' ;;
esac
"""


@pytest.fixture
def engine_with(tmp_path, monkeypatch):
    """Puts a stand-in for Docker on the path, which has these images and can pull none."""
    (tmp_path / "docker").write_text(DOCKER)
    (tmp_path / "docker").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.delenv(BASE_VARIABLE, raising=False)
    return lambda *images: (tmp_path / "docker.images").write_text("\n".join(images))


def bases_built_on(folder):
    words = (folder / "docker.calls").read_text().split()
    return [word.rpartition("=")[2] for word in words if word.startswith("--build-arg")]


async def test_official_base_is_preferred_and_an_image_is_built_only_once(engine_with, tmp_path):
    engine_with(OFFICIAL_BASE, LOCAL_BASE)
    image = await ensure_image(tmp_path / "context")
    engine_with(OFFICIAL_BASE, LOCAL_BASE, image)
    assert await ensure_image(tmp_path / "context") == image
    assert bases_built_on(tmp_path) == [OFFICIAL_BASE]
    suffixes = {path.suffix for path in (tmp_path / "context").rglob("*")}
    assert suffixes & {".pxd", ".so", ".pyc"} == (
        {".pxd", ".so"} if BUILD == "compiled" else {".pxd"}
    )


async def test_local_base_stands_in_and_the_user_is_told(engine_with, tmp_path, caplog):
    engine_with(LOCAL_BASE)
    await ensure_image(tmp_path / "context")
    assert bases_built_on(tmp_path) == [LOCAL_BASE]
    assert "the local base routerd-base is used" in caplog.text


async def test_base_that_the_user_names_is_never_replaced(engine_with, tmp_path, monkeypatch):
    engine_with(LOCAL_BASE)
    monkeypatch.setenv(BASE_VARIABLE, "mine")
    with pytest.raises(InputError, match="pull the base image mine:\n  no route to the registry"):
        await ensure_image(tmp_path / "context")


async def test_a_build_says_what_it_is_doing(engine_with, tmp_path, caplog):
    engine_with(OFFICIAL_BASE)
    await ensure_image(tmp_path / "context")
    assert caplog.messages[1:] == ["  Installing the libraries", "  Compiled 6 of 37"]


async def test_without_a_base_the_error_gives_a_script_that_is_there(engine_with, tmp_path):
    engine_with()
    with pytest.raises(InputError) as raised:
        await ensure_image(tmp_path / "context")
    script = Path(shlex.split(str(raised.value).splitlines()[-1])[-1])
    assert script.is_absolute()
    assert LOCAL_BASE in script.read_text()
