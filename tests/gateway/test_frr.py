"""The command, against a real router."""

import json
import signal
import subprocess
import sys
from contextlib import ExitStack

import pytest

from routerd.live.client import ask_lab
from routerd.live.messages import Do
from routerd.packets.addresses import link_address, router_id
from routerd.packets.ipv4 import dotted
from routerd.topology.numbering import Numbering
from tests.daemons import eventually
from tests.gateway.frr import frr_router
from tests.playing import command, scenario_of

MCI = """
topology: mci
adjacency: {hello: 10s, dead: 10min}
flooding: {trigger: 1%, hold_down: 0s}
"""
WITH_MD5 = "ip ospf authentication message-digest\n ip ospf message-digest-key 3 md5 secret"


def do(event):
    assert ask_lab("lab", Do(event))[0]


class Bench:
    """A live lab, FRR, and the gateways that a test starts between them."""

    def __init__(self, folder, stack):
        self.frr = stack.enter_context(frr_router())
        self.network = Numbering(scenario_of(MCI).topology)
        self._stack = stack
        (folder / "mci.yaml").write_text(MCI)
        stack.callback(command, "down", "lab")
        self.routerd("up", "mci.yaml", "--name", "lab", "--runtime", "tasks")

    def routerd(self, *words):
        done = command(*words)
        assert done.returncode == 0, done.stdout + done.stderr

    def gateway(self, *flags, through=()):
        line = ["ip", "netns", "exec", self.frr.outside, *through, sys.executable, "-m", "routerd"]
        line += ["gateway", "lab", "--interface", "real", "--at", "Denver", *flags]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        process = self._stack.enter_context(subprocess.Popen(line, **pipes))
        self._stack.callback(process.kill)
        return process

    def links(self):
        """What FRR's TE database says of the lab's links, by their addresses."""
        edges = self.frr.show("mpls-te database").get("ted", {}).get("edges", [])
        return {
            facts["local-address"]: (
                facts["remote-address"],
                round(facts["max-link-bandwidth"] * 8, -3),
                round(facts["unreserved-bandwidth"][7]["class-type-7"] * 8, -3),
                facts["te-metric"],
                facts["delay"],
            )
            for facts in (edge["edge-attributes"] for edge in edges)
            if "max-link-bandwidth" in facts
        }

    def comes_to_show(self, reserved=(), down=()):
        expected = {
            dotted(link_address(link.link)): (
                dotted(link_address(link.link ^ 1)),
                link.capacity,
                link.limit - 20_000_000 * (link.link in reserved),
                link.metric,
                round(link.delay / 1000),
            )
            for link in self.network.links
            if link.link not in down
        }
        routers = {dotted(router_id(number)) for number in range(19)}
        eventually(lambda: self.links() == expected and self.frr.routes() == routers)

    def standing(self):
        """The lab's routers of which FRR holds an LSA that is not withdrawn."""
        [area] = self.frr.show("database")["areas"].values()
        lsas = [lsa for kind in area.values() if isinstance(kind, list) for lsa in kind]
        routers = {lsa["advertisedRouter"] for lsa in lsas if lsa["lsaAge"] < 3600}
        return {router for router in routers if router.startswith("198.")}


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.setenv("ROUTERD_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    with ExitStack() as stack:
        yield Bench(tmp_path, stack)


@pytest.mark.soak
def test_frr_follows_the_lab_through_restarts_and_is_left_clean(bench):
    frr, network = bench.frr, bench.network
    assert (len(network.names), len(network.links)) == (19, 90)
    [busy], [cut] = network.between("Seattle", "Denver"), network.between("Dallas", "Rialto")

    frr.start_ospf("10.255.0.1")  # the lower id, so the gateway is master
    unprivileged = bench.gateway(through=["setpriv", "--bounding-set", "-net_raw"])
    gateway = bench.gateway()
    assert "no permission to open a raw socket" in unprivileged.communicate()[0]
    assert unprivileged.returncode == 2
    bench.comes_to_show()
    assert '"Full' in json.dumps(frr.show("neighbor"))

    do("call: {id: c, from: Seattle, to: Denver, bandwidth: 20Mbps}")
    do("link_down: [Dallas, Rialto]")
    bench.comes_to_show(reserved=[busy], down=[cut, cut ^ 1])

    gateway.kill()
    do("release: c")
    gateway = bench.gateway()
    bench.comes_to_show(down=[cut, cut ^ 1])

    frr.kill("ospfd")
    frr.start_ospf("10.255.0.1")
    bench.comes_to_show(down=[cut, cut ^ 1])

    do("kill: Denver")
    eventually(lambda: bench.standing() == {dotted(router_id(network.numbers["Denver"]))})
    do("restart: Denver")
    bench.comes_to_show(down=[cut, cut ^ 1])

    gateway.send_signal(signal.SIGTERM)
    assert "the lab is withdrawn from 10.255.0.1" in gateway.communicate()[0]
    assert gateway.returncode == 0
    assert (bench.standing(), bench.links()) == (set(), {})
    eventually(lambda: not frr.routes())

    frr.kill("ospfd")
    frr.start_ospf("203.0.113.1", WITH_MD5)  # and now slave
    gateway = bench.gateway("--password", "secret", "--key-id", "3")
    bench.comes_to_show(down=[cut, cut ^ 1])
    bench.routerd("down", "lab")
    assert "the lab 'lab' has gone down" in gateway.communicate()[0]
    assert (gateway.returncode, bench.standing(), bench.links()) == (0, set(), {})
