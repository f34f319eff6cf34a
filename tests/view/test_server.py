"""The page's server, as a client that is no browser meets it."""

import json
import socket
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from tests.daemons import processes_naming
from tests.view.conftest import Teacher

pytestmark = [pytest.mark.soak, pytest.mark.xdist_group("view")]

SCENARIO = {"topology": "diamond", "adjacency": {"dead": "1h"}}
KILL = json.dumps({"type": "Do", "event": {"kill": "A"}})
UPGRADE = {"Connection": "Upgrade", "Upgrade": "websocket"}


class Served:
    def __init__(self, teacher, address):
        self.teacher, self.address, self.url = teacher, address, urlsplit(address)

    def fetch(self, path, body=None, headers=None, query=None):
        query = self.url.query if query is None else query
        with closing(HTTPConnection(self.url.netloc, timeout=120)) as connection:
            method = "GET" if body is None else "POST"
            connection.request(method, f"{path}?{query}", body, headers or {})
            response = connection.getresponse()
            return response.status, response.read().decode()

    def news(self, **looking):
        return json.loads(self.fetch("/news", json.dumps(looking))[1])["value"]


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    teacher = Teacher(tmp_path_factory.mktemp("served"))
    try:
        yield Served(teacher, teacher.brings_up(SCENARIO, "--runtime=tasks"))
    finally:
        teacher.tidies()
    assert processes_naming(teacher.folder / "home") == []
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", urlsplit(teacher.opened.read_text()).port))


def test_address_is_on_loopback_and_is_opened_unless_told_not_to(served):
    assert served.url.hostname == "127.0.0.1"
    assert len(served.url.query) > len("token=") + 30
    assert served.teacher.runs("view", "lab", "--no-open") == f"{served.address}\n"
    assert served.teacher.opened.read_text() == f"{served.address}\n"
    assert served.fetch("/")[0] == 200


@pytest.mark.parametrize(
    "wrong",
    [
        {"query": ""},
        {"query": "token=%C3%A9"},
        {"headers": {"Host": "example.test"}},
        {"headers": {"Host": "127.0.0.1"}},
        {"headers": {"Origin": "http://example.test"}},
        {"headers": {"Origin": "http://127.0.0.1:1"}},
        {"headers": {"Origin": "null", **UPGRADE}},
    ],
    ids=str,
)
def test_request_that_is_not_the_pages_is_refused(served, wrong):
    for path, body in (("/", None), ("/news", "{}"), ("/act", KILL), ("/other", None)):
        status, text = served.fetch(path, body, **wrong)
        assert (status, served.url.query[-20:] in text) == (403, False)
    assert served.news()["glance"]["dead"] == []


def test_bad_request_changes_nothing(served):
    for body in ("", "[]", '{"type": "Show"}', b'{"type": "Do", "event": "\xff"}'):
        assert served.fetch("/act", body)[0] == 400
    assert "unknown router" in served.fetch("/act", KILL.replace('"A"', '"Z"'))[1]
    assert "--runtime virtual" in served.fetch("/act", '{"type": "Step"}')[1]
    for witness in (-1, 5):
        assert served.news(witness=witness)["glance"]["beliefs"] is None


def test_browser_that_reads_nothing_holds_up_neither_the_lab_nor_another(served):
    request = f"GET /?{served.url.query} HTTP/1.1\r\nHost: {served.url.netloc}\r\n\r\n"
    with socket.create_connection((served.url.hostname, served.url.port)) as stalled:
        stalled.sendall(200 * request.encode())  # some 15 MB of answers
        before = served.news()
        assert "up, route" in served.teacher.runs("do", "lab", "call", "A", "D", "1Mbps", "id=c")
        news = served.news(turn=before["turn"], line=before["line"])
    assert news["listed"] == [told["call"][0] for told in news["told"]] == ["c"]


def test_view_of_no_lab_says_so(served):
    done = served.teacher.tries("view", "lap")
    assert (done.returncode, done.stdout) == (2, "")
    assert "there is no lab named 'lap'" in done.stderr
