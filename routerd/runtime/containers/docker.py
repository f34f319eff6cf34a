"""Docker's command line, with its failures as clear errors."""

import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from routerd.errors import InputError

_OTHERWISE = "or use --runtime processes"
_PROJECT = "write a project with `routerd compose` and run `docker compose up` there"
_INFO = "{{.OperatingSystem}} {{.SecurityOptions}} {{.DockerRootDir}}"
_LINES_SHOWN = 12
_REMOVAL_ROUNDS = 3


def attempt(*command: str, holding: Sequence[int] = ()) -> subprocess.CompletedProcess[str]:
    """Run a command to its end, whatever happens to us. It inherits the `holding` descriptors."""
    try:
        return subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            pass_fds=holding,
            start_new_session=True,
            check=False,
        )
    except OSError as error:
        raise InputError(f"cannot run {command[0]}: {error.strerror}") from None


def require(purpose: str, *command: str, holding: Sequence[int] = ()) -> str:
    """The output of a command that must succeed."""
    done = attempt(*command, holding=holding)
    if done.returncode:
        raise failure(purpose, done.stderr)
    return done.stdout


def failure(purpose: str, output: str) -> InputError:
    """The error for a command that has failed, with the last that it said."""
    lines = [f"  {line}" for line in output.splitlines() if line.strip()][-_LINES_SHOWN:]
    return InputError("\n".join([f"Docker could not {purpose}:", *lines]))


def check_engine(sharing: Path | None = None) -> None:
    """Raise unless an engine answers, whose containers can share Unix sockets with this process.

    `sharing` is where those sockets are to be.
    """
    info = _engine_info()
    apart = ("Docker Desktop", "name=rootless", "name=userns")
    if sys.platform != "linux" or any(sign in info for sign in apart):
        raise InputError(
            "this Docker engine runs in a virtual machine or under other user ids, so its"
            f" containers cannot reach the lab; {_PROJECT}, {_OTHERWISE}"
        )
    if "/var/snap/" in info and sharing is not None and not _is_open_to_snaps(sharing):
        raise InputError(
            f"this Docker is a snap, which cannot see the lab's files in {sharing}; set TMPDIR"
            " (and for a live lab ROUTERD_HOME) to a folder in your home that is not hidden,"
            f" {_OTHERWISE}"
        )


def _engine_info() -> str:
    if shutil.which("docker") is None:
        seen = ", and Podman cannot stand in for it" if shutil.which("podman") else ""
        raise InputError(f"there is no docker command{seen}; install Docker, {_OTHERWISE}")
    done = attempt("docker", "info", "--format", _INFO)
    if not done.returncode and done.stdout.strip("[] \n"):  # some clients exit with 0 even so
        return done.stdout
    if "podman" in (done.stderr + attempt("docker", "--version").stdout).lower():
        raise InputError(
            "this docker command is Podman, which --runtime compose does not support;"
            f" install Docker Engine, {_OTHERWISE}"
        )
    said = done.stderr.strip().partition("\n")[0]
    if "permission denied" in said.lower():
        cause = "you may not use the Docker engine; join the group docker"
        raise InputError(f"{cause}, {_OTHERWISE}\n  {said}")
    raise InputError(f"no Docker engine answers; start one, {_OTHERWISE}\n  {said}")


def _is_open_to_snaps(folder: Path) -> bool:
    """A snap has a /tmp of its own. Of the user's home, it sees all but the hidden folders."""
    folder, home = folder.resolve(), Path.home().resolve()
    return folder.is_relative_to(home) and not "".join(folder.relative_to(home).parts).startswith(
        "."
    )


def compose_command() -> list[str]:
    """`docker compose` or, failing that, `docker-compose`."""
    if not attempt("docker", "compose", "version").returncode:
        return ["docker", "compose"]
    if shutil.which("docker-compose"):
        return ["docker-compose"]
    raise InputError(
        f"there is neither docker compose nor docker-compose; install one, {_OTHERWISE}"
    )


def project_parts(project: str, kind: str, *options: str) -> list[str]:
    """The ids of a Compose project's containers or networks."""
    label = f"--filter=label=com.docker.compose.project={project}"
    return require(f"list {kind}s", "docker", kind, "ls", "--quiet", label, *options).split()


def remove_project(project: str) -> None:
    """Remove a Compose project's containers and networks, and no others."""
    said = ""
    for _ in range(_REMOVAL_ROUNDS):
        containers = project_parts(project, "container", "--all")
        networks = project_parts(project, "network")
        if not containers and not networks:
            return
        if containers:
            said = attempt("docker", "rm", "--force", *containers).stderr
        if networks:
            said += attempt("docker", "network", "rm", *networks).stderr
    raise failure(f"remove the project {project}", said)
