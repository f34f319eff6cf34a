import json
import os
import signal
import stat
from pathlib import Path

import pytest

from tests.daemons import base_image, eventually, is_running, logged, processes_naming, start
from tests.playing import command

pytestmark = pytest.mark.soak

# No stall of the host outlasts this dead interval, so only what a test does changes the network.
SQUARE = """
topology: {links: [{between: [A, B]}, {between: [B, C]}, {between: [C, D]}, {between: [D, A]}]}
adjacency: {hello: 200ms, dead: 10min}
routing: {algorithm: widest-shortest}
events: [{at: 0s, call: {id: first, from: A, to: B, bandwidth: 1Mbps}}]
"""
CONVERGED = "expect: {converged: true, within: 30s}"


class User:
    """Someone with a folder and labs of their own."""

    def __init__(self, folder):
        self.folder = folder
        self.home = folder / ("a home that is too deep for the address of a socket, $HOME" * 2)
        self.options = {"cwd": folder, "env": os.environ | {"ROUTERD_HOME": str(self.home)}}
        (folder / "square.yaml").write_text(SQUARE)

    def tries(self, *words):
        return command(*words, **self.options)

    def runs(self, *words):
        done = self.tries(*words)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def starts(self, *words):
        return start(*words, **self.options)

    def brings_up(self, name="lab", *words):
        self.runs("up", "square.yaml", "--name", name, *words)
        return self.labs()[name]

    def labs(self):
        return {lab["name"]: lab for lab in json.loads(self.runs("labs", "--json"))}

    def routers(self):
        return {router["name"]: router for router in self.labs()["lab"]["routers"]}

    def has_nothing_left(self):
        return not list(self.home.glob("labs/*")) and not processes_naming(self.home)

    def tidies(self):
        for name in self.labs():
            self.tries("down", "--", name)


def has_a_socket(pid):
    return any(path.is_socket() for path in Path(f"/proc/{pid}/fd").iterdir() if int(path.name) > 2)


@pytest.fixture
def user(tmp_path):
    user = User(tmp_path)
    yield user
    user.tidies()


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    """A user whose lab stays up, for the tests that leave it as it is."""
    user = User(tmp_path_factory.mktemp("host"))
    try:
        user.brings_up()
        user.runs("do", "lab", "expect: {call: first, state: up, within: 30s}")
        yield user
    finally:
        user.tidies()


@pytest.mark.parametrize(
    "runtime",
    ["tasks", "processes", pytest.param("compose", marks=pytest.mark.containers)],
    indirect=True,
)
def test_lab_is_inspected_changed_and_taken_down(user, runtime):
    if runtime == "compose":
        user.options["env"]["ROUTERD_BASE_IMAGE"] = base_image()
    lab = user.brings_up("lab", "--runtime", runtime)
    pids = {router["pid"] for router in lab["routers"]}
    assert len(pids) == (1 if runtime == "tasks" else 4)
    assert all(map(is_running, pids))

    with user.starts("logs", "lab", "--follow", "--event=call_up", "--router=A") as follower:
        user.runs("do", "lab", "link_down: [A, D]")
        said = user.runs("do", "lab", "call: {id: c, from: A, to: C, bandwidth: 5Mbps}")
        assert said == "call c: up, route A > B > C, 1 attempt\n"
        assert [follower.stdout.readline().split()[3] for _ in range(2)] == ["first", "c"]
        rows = json.loads(user.runs("show", "lab", "A", "neighbors", "--json"))
        assert [(row["state"], row["reserved"]) for row in rows] == [("up", 6e6), ("unplugged", 0)]

        for event in ("link_up: [A, D]", CONVERGED, "kill: B"):
            user.runs("do", "lab", event)
        assert user.routers()["B"] == {"name": "B", "pid": None, "state": "dead"}
        user.runs("do", "lab", "link_down: [A, B]")  # sooner than the dead interval
        user.runs("do", "lab", "expect: {call: c, route: [A, D, C], within: 30s}")
        user.runs("do", "lab", "restart: B")

        summary = json.loads(user.runs("down", "lab", "--json"))
        assert follower.wait(30) == 0
    assert summary == json.loads(Path(lab["out"], "summary.json").read_text())
    assert (summary["runtime"], summary["calls"]["rerouted"]) == (runtime, 1)
    assert summary["audit"] == {"overbooked": 0, "leaked": 0, "diverged": 0}
    eventually(lambda: not any(map(is_running, pids)))
    assert user.has_nothing_left()


def test_tables_read_like_a_console(host):
    assert host.runs("show", "lab", "B", "calls").splitlines() == [
        "CALL   ROLE         STATE  UPSTREAM  DOWNSTREAM  BANDWIDTH  ATTEMPT  ROUTE  HOLD PRIORITY",
        "first  destination  -      A         -           -          1        -      7",
    ]
    assert "B            1     154Mbps  A > B" in host.runs("show", "lab", "A", "routes")
    assert "C->D  up     155Mbps" in host.runs("show", "lab", "A", "database")
    counters = host.runs("show", "lab", "A", "counters").splitlines()
    assert ["rejected", "0"] in [row.split() for row in counters]
    assert host.runs("labs").split()[5:11] == ["lab", "up", "processes", "4", "of", "4"]


def test_failed_expectation_gives_status_1_and_what_was_found(host):
    done = host.tries("do", "lab", "expect: {link: [A, B], reserved: 0, within: 100ms}")
    assert done.returncode == 1
    assert "found: 1Mbps reserved" in done.stdout


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["do", "lab", "call: {id: first, from: A, to: C, bandwidth: 1Mbps}"], "'first' is taken"),
        (["do", "lab", "release: frist"], "unknown call 'frist'; did you mean 'first'"),
        (["do", "lab", "expect: {call: none, state: up}"], "unknown call 'none'"),
        (["do", "lab", "restart: A"], "is not dead"),
        (["do", "lab", "link_down: [A, C]"], "no link between"),
        (["do", "lba", "kill: A"], "no lab named 'lba'; did you mean 'lab'"),
        (["logs", "lab", "--router=Z", "--follow"], "no router named 'Z'"),
        (["show", "lab", "Z", "routes"], "no router 'Z'"),
        (["show", "lab", "A", "neighbours"], "did you mean 'neighbors'"),
        (["up", "crankback", "--name=lab"], "a lab named 'lab' is up"),
        (["up", "crankback", "--name=new", "--paused"], "add --runtime virtual"),
        (["up", "crankback", "--name=new", "--out=square.yaml"], "not a folder"),
        (["up", "crankback", "--name="], "--name needs"),
    ],
)
def test_senseless_command_gives_status_2_and_leaves_the_labs_as_they_were(host, words, cause):
    done = host.tries(*words)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert len(list(host.home.glob("labs/*"))) == 1


def test_keys_are_private_and_appear_nowhere_else(host):
    keys = list(host.home.rglob("key"))
    assert [stat.S_IMODE(path.stat().st_mode) for path in keys] == [0o600, 0o600]
    assert [stat.S_IMODE(path.parent.stat().st_mode) for path in keys] == [0o700, 0o700]
    others = [path for path in host.folder.rglob("*") if path.is_file() and path not in keys]
    for key in (path.read_text().strip() for path in keys):
        assert not processes_naming(key)
        assert not any(key in path.read_text() for path in others)


def test_interrupting_logs_or_do_harms_nothing(host):
    before = host.labs()
    with (
        host.starts("do", "lab", "expect: {converged: false, within: 1h}") as waiter,
        host.starts("logs", "lab", "--follow") as follower,
    ):
        assert follower.stdout.readline()
        os.killpg(follower.pid, signal.SIGINT)
        assert follower.wait(30) == 130
        eventually(lambda: has_a_socket(waiter.pid))
        assert host.labs() == before
        os.killpg(waiter.pid, signal.SIGINT)
        assert waiter.wait(30) == 130
    host.runs("do", "lab", CONVERGED)


def test_two_labs_run_side_by_side_and_their_names_stay_text(user):
    names = ["../$(a b)", "Zürich/1"]
    assert len({user.brings_up(name)["out"] for name in names}) == 2
    user.runs("do", names[0], "link_down: [A, B]")
    assert "unplugged" not in user.runs("show", names[1], "A", "neighbors")
    assert json.loads(user.runs("down", names[0], "--json"))["rejected"] == {}
    assert list(user.labs()) == names[1:]


def test_down_works_after_a_router_has_died_and_twice_in_a_row(user):
    user.brings_up()
    os.kill(user.routers()["C"]["pid"], signal.SIGKILL)
    eventually(lambda: "3 of 4 (dead: C)" in user.runs("labs"))
    assert "router C is dead" in user.tries("show", "lab", "C", "calls").stderr
    for neighbor in "BD":  # sooner than the dead interval
        user.runs("do", "lab", f"link_down: [{neighbor}, C]")
    assert json.loads(user.runs("down", "lab", "--json"))["died_unasked"] == ["C"]
    assert user.runs("down", "lab") == ""
    assert user.has_nothing_left()


def test_daemon_that_the_user_starts_again_rejoins_its_lab(user):
    lab = user.brings_up()
    os.kill(user.routers()["C"]["pid"], signal.SIGKILL)
    eventually(lambda: user.routers()["C"]["state"] == "dead")
    [config] = user.home.rglob("C.json")
    assert "it is in use" in user.tries("node", config.with_name("B.json")).stderr
    with user.starts("node", config) as daemon:
        eventually(lambda: user.routers()["C"]["pid"] == daemon.pid)
        user.runs("do", "lab", CONVERGED)
        user.runs("down", "lab")
        assert daemon.wait(30) == 0
    assert len(logged(Path(lab["out"], "logs/C.jsonl"), "start")) == 2


def test_lab_goes_on_when_its_supervisor_is_killed(user):
    user.brings_up()
    daemon = user.routers()["C"]["pid"]
    status = Path(f"/proc/{daemon}/status").read_text()
    os.kill(int(status.split("PPid:")[1].split()[0]), signal.SIGKILL)
    user.runs("do", "lab", "kill: C")
    eventually(lambda: not is_running(daemon))
    for event in ("restart: C", CONVERGED):
        user.runs("do", "lab", event)
    user.runs("down", "lab")
    eventually(user.has_nothing_left)


def test_killed_lab_takes_its_routers_along_and_down_removes_the_rest(user):
    lab = user.brings_up()
    os.kill(lab["pid"], signal.SIGKILL)
    eventually(lambda: not any(is_running(router["pid"]) for router in lab["routers"]))
    eventually(lambda: user.labs()["lab"]["state"] == "dead")
    assert "has ended" in user.tries("do", "lab", CONVERGED).stderr
    assert "ended before it wrote its results" in user.tries("report", "lab").stderr
    done = user.tries("down", "lab")
    assert (done.returncode, done.stdout, "there is no verdict" in done.stderr) == (0, "", True)
    eventually(user.has_nothing_left)


def test_down_fails_on_a_pending_expectation_and_report_says_when_it_can_be_made(user):
    pending = Path(__file__).parents[1] / "faults/results/live-pending.yaml"
    user.runs("up", pending, "--name=lab", "--runtime=tasks", "--out=results")
    early = user.tries("report", "lab")
    assert early.returncode == 2
    assert f"routerd down lab; routerd report {user.folder / 'results'}" in early.stderr
    done = user.tries("down", "lab")
    assert done.returncode == 1
    assert "found: blocked, in routing" in done.stdout


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize("sign", ["labs/*", "labs/*/routerd-*/key"])
def test_up_that_is_ended_at_any_stage_leaves_nothing_that_down_cannot_remove(user, number, sign):
    never_converging = "--set=link_defaults.delay=1min"
    with user.starts("up", "square.yaml", "--name=lab", never_converging) as launcher:
        eventually(lambda: list(user.home.glob(sign)))
        os.killpg(launcher.pid, number)
        assert "Traceback" not in launcher.communicate(timeout=60)[1]
    assert launcher.returncode == (130 if number == signal.SIGINT else -number)
    user.runs("down", "lab")
    eventually(user.has_nothing_left)
