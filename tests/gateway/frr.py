"""A real FRR router in a network namespace, wired to a second namespace for the gateway."""

import json
import os
import shutil
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path
from secrets import token_hex
from tempfile import TemporaryDirectory

import pytest

from tests.daemons import eventually

DAEMONS = Path("/usr/lib/frr")
# `ip netns exec` has mounts of its own, so FRR leaves no state in the host's folders.
PRIVATELY = """
for folder in /run/frr /var/tmp/frr; do mount -t tmpfs -o X-mount.mkdir none $folder; done
exec "$@"
"""
OSPFD = """
interface lab
 ip ospf network point-to-point
 ip ospf hello-interval 1
 ip ospf dead-interval 20
 ip ospf area 0.0.0.5
 {interface}
router ospf
 ospf router-id {router_id}
 capability opaque
 mpls-te on
 mpls-te router-address {router_id}
"""


def ip(*words):
    return subprocess.run(["ip", *words], capture_output=True, text=True, check=True).stdout


def give_up(lack):
    end = pytest.fail if os.environ.get("ROUTERD_FRR") == "required" else pytest.skip
    end(f"the gateway is not tested against FRR: {lack}")


class Frr:
    """Its interface `lab` is 192.0.2.1. The other end is `real`, in the namespace `outside`."""

    def __init__(self, folder, inside, outside):
        self.folder, self.inside, self.outside = folder, inside, outside
        self._running = {}

    def start(self, daemon, config=""):
        folder = self.folder
        (folder / f"{daemon}.conf").write_text(config)
        files = ["-f", folder / f"{daemon}.conf", "-i", folder / f"{daemon}.pid"]
        sockets = ["-z", folder / "zserv.api", "--vty_socket", folder, "-P", "0"]
        line = ["ip", "netns", "exec", self.inside, "sh", "-ec", PRIVATELY, "sh"]
        line += [DAEMONS / daemon, *files, *sockets]
        with (folder / f"{daemon}.log").open("a") as log:
            self._running[daemon] = subprocess.Popen(line, stdout=log, stderr=log)

    def start_ospf(self, router_id, interface=""):
        self.start("ospfd", OSPFD.format(router_id=router_id, interface=interface))

    def kill(self, *daemons):
        for daemon in daemons or list(self._running):
            with self._running.pop(daemon) as process:
                process.kill()

    def text(self, *commands):
        line = ["vtysh", "--vty_socket", self.folder, "-d", "ospfd"]
        line += [word for command in commands for word in ("-c", command)]
        return subprocess.run(line, capture_output=True, text=True).stdout

    def show(self, what):
        return json.loads(self.text(f"show ip ospf {what} json") or "{}")

    def routes(self):
        """Those of OSPF that have reached the kernel."""
        routes = json.loads(ip("-n", self.inside, "-json", "route"))
        return {route["dst"] for route in routes if route["dst"].startswith("198.")}


@contextmanager
def frr_router():
    """With zebra running. The test is skipped, or fails if it is required, on an unfit machine."""
    if os.geteuid():
        give_up("making a network namespace needs root")
    if not shutil.which("ip"):
        give_up("`ip` is missing; install iproute2")
    if not (DAEMONS / "ospfd").exists() or not shutil.which("vtysh"):
        give_up("FRR is missing; install frr")
    with ExitStack() as stack:
        inside, outside = (f"routerd-{token_hex(4)}" for _ in range(2))
        try:
            for name in (inside, outside):
                ip("netns", "add", name)
                stack.callback(ip, "netns", "delete", name)
            ip("-n", inside, "link", "add", "lab", "type", "veth", "peer", "real", "netns", outside)
        except subprocess.CalledProcessError as error:
            give_up(f"namespaces cannot be made here: {error.stderr.strip()}")
        for name, interface, host in ((inside, "lab", 1), (outside, "real", 2)):
            ip("-n", name, "address", "add", f"192.0.2.{host}/30", "dev", interface)
            ip("-n", name, "link", "set", interface, "up")
        folder = Path(stack.enter_context(TemporaryDirectory()))  # FRR cannot enter pytest's
        shutil.chown(folder, "frr", "frr")
        router = Frr(folder, inside, outside)
        stack.callback(router.kill)
        router.start("zebra")
        eventually((folder / "zserv.api").exists)
        yield router
