"""Docker's command line, with its failures as clear errors."""

import shutil
import subprocess
import sys
from collections.abc import Sequence

from routerd.errors import InputError

_OTHERWISE = "or use --runtime processes"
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


def check_engine() -> None:
    """Raise unless an engine answers, whose containers can share Unix sockets with this process."""
    if shutil.which("docker") is None:
        raise InputError(f"there is no docker command; install Docker, {_OTHERWISE}")
    done = attempt("docker", "info", "--format", "{{.OperatingSystem}} {{.SecurityOptions}}")
    if done.returncode or not done.stdout.strip("[] \n"):  # some clients exit with 0 even so
        said = done.stderr.strip().partition("\n")[0]
        raise InputError(f"no Docker engine answers; start one, {_OTHERWISE}\n  {said}")
    apart = ("Docker Desktop", "name=rootless", "name=userns")
    if sys.platform != "linux" or any(sign in done.stdout for sign in apart):
        raise InputError(
            "this Docker engine runs in a virtual machine or under other user ids, so its"
            " containers cannot reach the lab; write a project with `routerd compose` and run"
            f" `docker compose up` there, {_OTHERWISE}"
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
