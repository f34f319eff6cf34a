"""Waits for, and looks at, the processes and containers that tests start."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from routerd.errors import InputError
from routerd.runtime.containers import docker
from routerd.runtime.containers.image import BASE_VARIABLE, LOCAL_BASE, OFFICIAL_BASE

ODD_NAMES = [
    *("New York", "Zürich", "a/b", "lab", "R1", "r1", "x" * 69 + "1", "x" * 69 + "2"),
    *("$HOME", 'say "${no}"\nmore: text', "10"),
]
ODD_RING = {
    "topology": {
        "links": [
            {"between": [name, ODD_NAMES[number - 1]]} for number, name in enumerate(ODD_NAMES)
        ]
    },
    "adjacency": {"hello": "off"},
    "events": [
        {"at": 0, "call": {"id": "c", "from": "Zürich", "to": "R1", "bandwidth": "1Mbps"}},
        {"at": 0, "expect": {"call": "c", "route": ["Zürich", "a/b", "lab", "R1"], "within": 150}},
    ],
}
FULL_MESH = {
    "topology": "full:9",
    "events": [
        {"at": 0, "call": {"from": f"r{n}", "to": f"r{(n + 4) % 9}", "bandwidth": "1Mbps"}}
        for n in range(9)
    ],
}
RESTART = {
    "topology": "line:3",
    "events": [
        {"at": 0, "call": {"id": "lost", "from": "r0", "to": "r1", "bandwidth": "1Mbps"}},
        {"at": 1, "link_down": ["r0", "r1"]},
        {"at": 2, "link_down": ["r1", "r2"]},
        {"at": 3, "kill": "r1"},
        {"at": 4, "restart": "r1"},
        {"at": 5, "link_up": ["r0", "r1"]},
        {"at": 6, "link_up": ["r1", "r2"]},
        {"at": 7, "call": {"id": "after", "from": "r0", "to": "r2", "bandwidth": "1Mbps"}},
    ],
}


def eventually(holds, patience=60):
    """The first true value of a function."""
    give_up = time.monotonic() + patience
    while not (value := holds()):
        assert time.monotonic() < give_up, "the condition never came to hold"
        time.sleep(0.02)
    return value


@contextmanager
def start(*words, module="routerd", **options):
    """Start a command apart from the tests, like a shell's job. It ends even if the test fails."""
    line = [sys.executable, "-m", module, *map(str, words)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(line, start_new_session=True, **pipes | options) as process:
        try:
            yield process
        finally:
            process.kill()


def dask(folder, *words):
    """Start a Dask scheduler or worker on loopback."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    on_loopback = ("--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0")
    return start(*words, *on_loopback, module="dask", cwd=folder, **quiet)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def processes_naming(text):
    """The pids of the processes with this on their command line."""
    found = []
    for path in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            if os.fsencode(text) in path.read_bytes():
                found.append(int(path.parent.name))
        except OSError:
            continue
    return found


def logged(path, event=None):
    """The whole lines of a log, or those of one kind."""
    lines = path.read_text().split("\n")[:-1] if path.exists() else []
    return [entry for entry in map(json.loads, lines) if event in (None, entry["event"])]


def base_image():
    """An image to build on. Without one the test is skipped or, where they are required, fails."""
    give_up = pytest.fail if os.environ.get("ROUTERD_CONTAINERS") == "required" else pytest.skip
    try:
        docker.check_engine()
        docker.compose_command()
    except InputError as error:
        give_up(f"containers are not tested: {error}")
    for image in (os.environ.get(BASE_VARIABLE), OFFICIAL_BASE, LOCAL_BASE):
        if image and not docker.attempt("docker", "image", "inspect", image).returncode:
            return image
    return give_up(
        f"containers are not tested: run `docker pull {OFFICIAL_BASE}` or `make base-image`"
    )
