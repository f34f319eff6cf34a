"""Makes machines out of Linux namespaces: each has its own network, clock and view of the files.

A machine lasts as long as one process, and is joined only to the others. So nothing is left of it,
and nothing of the host's own network is touched.
"""

import ctypes
import os
import shutil
import subprocess
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pytest

from tests.daemons import eventually, processes_naming


def require_namespaces():
    """Without them the test is skipped or, where they are required, fails."""
    give_up = pytest.fail if os.environ.get("ROUTERD_NAMESPACES") == "required" else pytest.skip
    if os.geteuid() != 0:
        give_up("namespaces are not tested: they need root")
    for program in ("ip", "unshare"):
        if not shutil.which(program):
            give_up(f"namespaces are not tested: `{program}` is not on the path")
    tried = subprocess.run(["unshare", "--net", "--mount", "--time", "true"], capture_output=True)
    if tried.returncode:
        give_up(f"namespaces are not tested: {tried.stderr.decode().strip()}")


class Machine:
    """A network namespace."""

    def __init__(self, address, stack):
        self.address = address
        self._stack = stack
        self._holder = self._keep(["unshare", "--net", "cat"], stdin=subprocess.PIPE)
        self._network = Path(f"/proc/{self._holder.pid}/ns/net")
        eventually(lambda: self._network.readlink() != Path("/proc/thread-self/ns/net").readlink())
        self.ip("link set lo up")

    @contextmanager
    def entered(self):
        """Within the block, this thread's new sockets and processes are on the machine."""
        setns = ctypes.CDLL(None).setns
        with Path("/proc/thread-self/ns/net").open() as home, self._network.open() as there:
            assert setns(there.fileno(), 0) == 0
            try:
                yield
            finally:
                assert setns(home.fileno(), 0) == 0

    def ip(self, *commands):
        with self.entered():
            subprocess.run(["ip", "-batch", "-"], input="\n".join(commands), text=True, check=True)

    def start(self, *words, clock_ahead=0, hidden, **options):
        """Run a command whose clock is so many seconds ahead, and to which a folder is empty."""
        apart = ["unshare", "--mount", "--time", f"--monotonic={clock_ahead}", "--kill-child"]
        hiding = ["sh", "-ec", 'mount -t tmpfs none "$0"; cd "$0"; exec "$@"', hidden]
        with self.entered():
            return self._keep([*apart, *hiding, *words], **options)

    def sockets(self, protocol):
        """The local address of each open IPv4 socket."""
        lines = Path(f"/proc/{self._holder.pid}/net/{protocol}").read_text().splitlines()[1:]
        hosts = (line.split()[1].partition(":")[0] for line in lines)
        return [".".join(map(str, bytes.fromhex(host)[::-1])) for host in hosts]

    def pids(self):
        """The processes of routerd's workers that run here."""
        found = []
        for pid in processes_naming("routerd.runtime.spread.worker"):
            with suppress(OSError):
                if Path(f"/proc/{pid}/ns/net").readlink() == self._network.readlink():
                    found.append(pid)
        return found

    def _keep(self, words, **options):
        process = self._stack.enter_context(subprocess.Popen(list(map(str, words)), **options))
        self._stack.callback(process.kill)
        return process


@contextmanager
def machines(count):
    """So many machines on one switch. The first holds it, with each other's port as `portN`."""
    require_namespaces()
    with ExitStack() as stack:
        made = first, *others = [Machine(f"10.77.0.{n + 1}", stack) for n in range(count)]
        first.ip("link add switch up type bridge", f"address add {first.address}/24 dev switch")
        for number, other in enumerate(others, 1):
            cable = f"port{number} up master switch type veth peer name eth0"
            first.ip(f"link add {cable} netns {other._holder.pid}")
            other.ip(f"address add {other.address}/24 dev eth0", "link set eth0 up")
        yield made
