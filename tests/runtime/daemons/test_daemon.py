import json
import os
import signal
import socket
import sys
from contextlib import ExitStack

import pytest
from msgspec import msgpack

from routerd.lab.configs import router_configs
from routerd.router.console import ShowCounters, ShowDatabase
from routerd.runtime.control.client import Client
from routerd.runtime.control.keys import create_key
from routerd.runtime.control.sockets import dial
from routerd.runtime.daemons import messages
from routerd.runtime.daemons.node_config import NodeConfig, write_node_config
from routerd.runtime.realtime.driver import open_socket
from routerd.topology.numbering import Numbering
from tests.daemons import eventually, logged, start
from tests.playing import command, scenario_of

# A port is free between its choice and its daemon's start. No test beside us binds this address.
OWN_HOST = "127.{}.{}.{}".format(*(os.getpid() + (1 << 22)).to_bytes(3))
if sys.platform != "linux":
    OWN_HOST = "127.0.0.1"


class Line:
    """The files of three daemons in a line, which no lab looks after."""

    def __init__(self, folder, stack):
        self.folder = folder
        self.stack = stack
        self.key = create_key(folder / "key")
        with ExitStack() as held:
            free = [held.enter_context(open_socket((OWN_HOST, 0))) for _ in range(3)]
            self.addresses = [udp.getsockname() for udp in free]
        texts = [f"{host}:{port}" for host, port in self.addresses]
        scenario = scenario_of("topology: line:3")
        for router in router_configs(scenario, Numbering(scenario.topology)):
            config = NodeConfig(
                router=router,
                key_file="key",
                listen=texts[router.number],
                peers=tuple(texts[port.neighbor] for port in router.ports),
                log_file=f"{router.name}.jsonl",
                control=f"{router.name}.control",
            )
            write_node_config(config, folder / f"{router.name}.json")

    def start(self, name, **options):
        daemon = self.stack.enter_context(start("node", self.folder / f"{name}.json", **options))
        assert daemon.stdout.readline().split()[1:] == [name, "start"]
        return daemon

    def ask(self, name, query, key=None):
        with dial(self.folder / f"{name}.control") as unix:
            client = Client(unix, key or self.key, messages.FOR_LAB)
            client.send(query)
            return msgpack.decode(client.receive().body, type=query.answer_type)

    def knows_all(self, name):
        return [entry.state for entry in self.ask(name, ShowDatabase())] == ["up"] * 4


@pytest.fixture
def line(tmp_path):
    with ExitStack() as stack:
        yield Line(tmp_path, stack)


def test_daemons_start_in_any_order_and_a_late_one_joins(line):
    line.start("r2")
    line.start("r1")
    eventually(lambda: logged(line.folder / "r2.jsonl", "neighbor_up"))
    line.start("r0")
    eventually(lambda: line.knows_all("r0") and line.knows_all("r2"))
    [began], [joined] = (logged(line.folder / f"{name}.jsonl", "start") for name in ("r2", "r0"))
    assert began["t"] < joined["t"]


def test_daemon_that_the_user_restarts_is_seen_to_be_new_and_its_log_reads_on(line):
    first, *_ = [line.start(name) for name in ("r0", "r1", "r2")]
    eventually(lambda: line.knows_all("r0"))
    first.kill()
    first.wait()
    with (line.folder / "r0.jsonl").open("a") as log:
        log.write('{"t":1.5,"rou')
    line.start("r0")
    eventually(lambda: line.knows_all("r0"))
    assert logged(line.folder / "r1.jsonl", "neighbor_down")[0]["cause"] in ("restart", "dead")
    after = (line.folder / "r0.jsonl").read_text().split('"rou\n')[1]
    assert json.loads(after.split("\n")[0])["event"] == "start"


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_signal_ends_a_daemon_cleanly(line, number):
    daemon = line.start("r0")
    daemon.send_signal(number)
    assert daemon.wait(30) == 0
    assert daemon.stderr.read() == ""
    assert not (line.folder / "r0.control").exists()


def test_strangers_are_refused_and_their_datagrams_counted_by_reason(line):
    line.start("r0")
    with pytest.raises(ConnectionError):
        line.ask("r0", ShowCounters(), key=b"another key")
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.sendto(b"short", line.addresses[0])
        udp.sendto(b"long enough, but of no known form", line.addresses[0])
    counts = {"truncated": 1, "malformed": 1}
    eventually(lambda: line.ask("r0", ShowCounters())["rejected"] == counts)


def test_daemon_imports_nothing_of_the_command_line_or_the_lab(line, monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    with (line.folder / "imports").open("w") as imports:
        line.start("r0", stderr=imports)
    names = [
        row.split("|")[-1].strip() for row in (line.folder / "imports").read_text().split("\n")
    ]
    assert "routerd.router.router" in names
    unwanted = ("typer", "click", "rich", "yaml", "networkx", "matplotlib", "numpy", "routerd.cli.")
    layers = ("routerd.lab", "routerd.scenario", "routerd.topology", "routerd.report")
    assert [name for name in names if name.startswith(unwanted + layers)] == []


def test_port_in_use_gives_status_2_and_names_the_port(line):
    with open_socket(line.addresses[0]):
        done = command("node", line.folder / "r0.json")
    assert done.returncode == 2
    assert f"{OWN_HOST}:{line.addresses[0][1]}: Address already in use" in done.stderr


def test_unfit_files_give_status_2_and_the_cause(line):
    (line.folder / "r0.jsonl").symlink_to("/dev/full")
    (line.folder / "r1.json").write_text("router: r1")
    causes = {"r0": "cannot write the log: No space", "r1": "not JSON", "r9": "no such file"}
    for name, cause in causes.items():
        done = command("node", line.folder / f"{name}.json")
        assert (done.returncode, done.stderr.count("\n")) == (2, 1)
        assert cause in done.stderr
