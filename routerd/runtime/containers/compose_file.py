"""Compose files, in the subset that `docker compose` and `docker-compose` 1.29 share.

Routers meet their lab in one folder, which holds the key, their files and the control sockets.
In a project that stands alone, the lab is a container too, and the folder is a volume in memory.
It depends on the routers. Compose therefore stops it first, and it ends its run on a whole network.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from textwrap import indent

from routerd.reading.yaml_writer import dump_yaml
from routerd.runtime.containers.image import BASE_VARIABLE, OFFICIAL_BASE
from routerd.runtime.daemons.runtime import daemon_names
from routerd.runtime.daemons.supervisor import LAB_SOCKET
from routerd.text import printable
from routerd.version import VERSION

COMPOSE_FILE = "docker-compose.yml"
LAB_FOLDER = Path("/lab")
IN_PROJECT_VARIABLE = "ROUTERD_IN_PROJECT"
"""Set in the lab's own container, where Compose has already started the routers."""
NOBODY = 65532
"""The image's user and group."""

Keys = Mapping[str, object]

_HEADER = """\
# Written by `routerd compose`: a container for each router, and `lab`, which plays the scenario.
#
#   docker compose up --build lab     the result folder is left under runs/
#   docker compose logs ROUTER
#   docker compose down
#
# With --exit-code-from lab, `up` gives the scenario's status, but may stop when a router is killed.

"""
_MOUNTS = ("./scenarios:/project/scenarios:ro", "./runs:/project/runs")
_LONG_MOUNTS = (
    {"type": "bind", "source": "./scenarios", "target": "/project/scenarios", "read_only": True},
    {"type": "bind", "source": "./runs", "target": "/project/runs"},
)
_CONFINED = {"networks": ["lab"], "read_only": True, "cap_drop": ["ALL"]}
_NETWORKS = {"networks": {"lab": {"internal": True}}}


def project_file(
    routers: Sequence[str],
    scenario_file: str,
    speed: float,
    plugins: Sequence[str] = (),
    has_colon: bool = False,
    capture: bool = False,
) -> str:
    """A project that builds its image and plays a file of its `scenarios` folder by itself.

    If its path `has_colon`, its folders are mounted in the long form, for which they must exist.
    """
    image, volume = f"routerd:{VERSION}", f"lab:{LAB_FOLDER}"
    rights = "+chown,+dac_override"
    base = {"BASE_IMAGE": f"${{{BASE_VARIABLE}:-{OFFICIAL_BASE}}}"}
    builds = {"pull_policy": "build", "build": {"context": ".", "args": base}}
    flags = [f"--speed={speed!r}", *(_literal(f"--plugin=scenarios/{file}") for file in plugins)]
    if capture:
        flags.append("--capture")
    lab = {
        "image": image,
        "pull_policy": "never",
        "depends_on": daemon_names(routers),
        "stop_grace_period": "30s",
        "entrypoint": ["lab-setpriv", f"--inh-caps={rights}", f"--ambient-caps={rights}"],
        "command": ["routerd", "compose-lab", f"scenarios/{scenario_file}", *flags],
        "environment": {IN_PROJECT_VARIABLE: "1"},
        "volumes": [volume, *(_LONG_MOUNTS if has_colon else _MOUNTS)],
        "user": f"{NOBODY}:{NOBODY}",
        **_CONFINED,
        "cap_add": ["CHOWN", "DAC_OVERRIDE"],
        "healthcheck": _health_check(LAB_SOCKET, len(routers), len(routers)),
    }
    shared = _router(image, volume, (NOBODY, NOBODY))
    memory = {"type": "tmpfs", "device": "tmpfs", "o": f"uid={NOBODY},gid={NOBODY},mode=0700"}
    volumes = {"volumes": {"lab": {"driver_opts": memory}}}
    return _HEADER + _text(shared, {"lab": lab}, routers, builds) + dump_yaml(_NETWORKS | volumes)


def routers_file(routers: Sequence[str], image: str, folder: Path, user: tuple[int, int]) -> str:
    """The routers alone, for a lab on the host that owns `folder`."""
    volume = {"type": "bind", "source": _literal(str(folder)), "target": str(LAB_FOLDER)}
    return _text(_router(image, volume, user), {}, routers, {}) + dump_yaml(_NETWORKS)


def _router(image: str, volume: object, user: tuple[int, int]) -> dict[str, object]:
    return {
        "image": image,
        "pull_policy": "never",
        "volumes": [volume],
        "user": f"{user[0]}:{user[1]}",
        **_CONFINED,
        "security_opt": ["no-new-privileges:true"],
    }


def _health_check(socket_name: str, place: int, router_count: int) -> dict[str, object]:
    """Healthy while the socket is open.

    A check costs Docker some 50 ms of CPU, so checks that fall together stall the routers. Each
    container therefore has an interval of its own, and the larger the lab, the longer those are.
    """
    test = ["CMD", "grep", "-qF", socket_name, "/proc/net/unix"]
    return {"test": test, "interval": f"{max(3, router_count) + 2 * place}s"}


def _text(shared: Keys, lab: Keys, routers: Sequence[str], builds: Keys) -> str:
    """The first router `builds` the image, since Compose 1.29 looks for its image first."""
    parts = ["x-router: &router\n", indent(dump_yaml(dict(shared)), "  "), "\nservices:\n"]
    parts.append(indent(dump_yaml(dict(lab)), "  "))
    for place, (service, name) in enumerate(zip(daemon_names(routers), routers, strict=True)):
        own = {
            "command": ["routerd", "node", "--keep", str(LAB_FOLDER), service],
            "labels": {"routerd.router": _literal(printable(name))},
            "healthcheck": _health_check(".control", place, len(routers)),
            **builds,
        }
        builds = {}
        parts += [f'  "{service}":\n    <<: *router\n', indent(dump_yaml(own), "    ")]
    return "".join([*parts, "\n"])


def _literal(text: str) -> str:
    """Compose would take a dollar sign for a variable."""
    return text.replace("$", "$$")
