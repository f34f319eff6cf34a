"""What the user is told of engines that cannot serve. A script stands in for each."""

import pytest

from routerd.errors import InputError
from routerd.runtime.containers.docker import check_engine

PODMAN = """case $1 in
  --version) echo "podman version 4.3.1" ;;
  *) echo "Error: template: info:1:2: can't evaluate field OperatingSystem" >&2; exit 125 ;;
esac"""
SNAP = 'echo "Ubuntu Core 22 [name=apparmor] /var/snap/docker/common/var-lib-docker"'
FORBIDDEN = 'echo "permission denied while trying to connect" >&2; exit 1'


@pytest.fixture
def install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("HOME", str(tmp_path / "home"))

    def write(name, script):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)

    return write


@pytest.mark.parametrize(
    ("name", "script", "cause"),
    [
        ("docker", PODMAN, "this docker command is Podman"),
        ("podman", PODMAN, "no docker command, and Podman cannot stand in"),
        ("docker", SNAP, "this Docker is a snap.*set TMPDIR"),
        ("docker", FORBIDDEN, "you may not use the Docker engine"),
        ("docker", 'echo "Docker Desktop [] /var/lib/docker"', "in a virtual machine"),
    ],
    ids=["podman as docker", "podman alone", "snap", "no rights", "desktop"],
)
def test_engine_that_cannot_serve_is_named(install, tmp_path, name, script, cause):
    install(name, script)
    with pytest.raises(InputError, match=f"{cause}.*--runtime processes"):
        check_engine(tmp_path)


def test_snap_serves_from_a_folder_of_the_home_unless_that_is_hidden(install, tmp_path):
    install("docker", SNAP)
    check_engine(tmp_path / "home/labs/.private")
    with pytest.raises(InputError, match="snap"):
        check_engine(tmp_path / "home/.local/state")
