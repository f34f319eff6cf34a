import asyncio
import os
import socket
import stat
from contextlib import closing

import pytest
from msgspec import msgpack

from routerd.errors import InputError
from routerd.runtime.control.connection import Connection
from routerd.runtime.control.framing import MessageStream, encode
from routerd.runtime.control.keys import create_key, credential, read_key
from routerd.runtime.control.server import MOST_STRANGERS, Server
from routerd.runtime.control.sockets import dial

KEY = b"k" * 32
TEXT = msgpack.Decoder(str)


class Echo:
    """A server that says each message back."""

    def __init__(self, path):
        self.path = path
        self.heard = []
        self.server = Server(path, KEY, TEXT, self.on_message)

    def on_message(self, connection, message):
        self.heard.append(message)
        connection.send(message)

    async def reply_to(self, data):
        """What comes back first; nothing if the connection is closed."""
        loop = asyncio.get_running_loop()
        with dial(self.path) as unix:
            unix.setblocking(False)
            await loop.sock_sendall(unix, data)
            try:
                return await asyncio.wait_for(loop.sock_recv(unix, 1_000), 20)
            except ConnectionResetError:
                return b""

    async def works(self):
        return await self.reply_to(credential(KEY) + encode("ping")) == encode("ping")


@pytest.fixture
async def echo(tmp_path):
    echo = Echo(tmp_path / "control")
    with closing(echo.server):
        yield echo


async def test_socket_is_private_and_serves_the_holder_of_the_key(echo):
    assert stat.S_IMODE(echo.path.stat().st_mode) == 0o600
    assert await echo.works()


@pytest.mark.parametrize("shown", [credential(b"another key"), KEY, bytes(32), b""])
async def test_nothing_is_parsed_without_the_credential(echo, shown):
    assert await echo.reply_to(shown + encode("x" * 40)) == b""
    assert echo.heard == []
    assert await echo.works()


@pytest.mark.parametrize("garbage", [b"\xc1", encode(7), b"\xa1\xff", b"\x91" * 2_000])
async def test_malformed_message_ends_only_its_connection(echo, garbage):
    assert await echo.reply_to(credential(KEY) + garbage) == b""
    assert await echo.works()


@pytest.mark.parametrize("sent", [encode("x" * 1_000), encode("x" * 2_000)[:-1]])
async def test_oversized_message_ends_only_its_connection(echo, sent, monkeypatch):
    monkeypatch.setattr("routerd.runtime.control.framing.MAX_MESSAGE", 1_000)
    assert await echo.reply_to(credential(KEY) + sent) == b""
    assert echo.heard == []
    assert await echo.works()


def test_messages_are_found_however_the_stream_is_cut():
    messages = [{"a": [1, 2.5, None]}, "b" * 300, [], {"c": {"d": b"e"}}]
    whole = b"".join(map(encode, messages))
    for size in range(1, len(whole)):
        stream, found = MessageStream(msgpack.Decoder()), []
        for start in range(0, len(whole), size):
            stream.feed(whole[start : start + size])
            found += stream
        assert found == messages


async def test_idle_strangers_neither_pile_up_nor_keep_the_owner_out(echo):
    strangers = [dial(echo.path) for _ in range(3 * MOST_STRANGERS)]
    assert await echo.works()
    assert [each.recv(1) for each in strangers[: 2 * MOST_STRANGERS]] == [b""] * 2 * MOST_STRANGERS
    for each in strangers:
        each.close()


async def test_folder_may_be_deeper_than_a_socket_address_is_long(tmp_path):
    folder = tmp_path / ("deep" * 50)
    folder.mkdir()
    echo = Echo(folder / "control")
    with closing(echo.server):
        assert await echo.works()
    assert list(folder.iterdir()) == []


async def test_socket_in_use_is_refused_but_a_stale_one_is_replaced(echo, tmp_path):
    with pytest.raises(InputError, match="it is in use"):
        Echo(echo.path)
    assert await echo.works()
    with socket.socket(socket.AF_UNIX) as killed:
        killed.bind(str(tmp_path / "stale"))
    second = Echo(tmp_path / "stale")
    with closing(second.server):
        assert await second.works()


async def test_last_words_of_a_dead_peer_arrive_even_after_a_write_to_it_has_failed():
    near, far = socket.socketpair()
    heard = []
    connection = Connection(near, TEXT, lambda _, message: heard.append(message))
    connection.on_close = lambda: heard.append("closed")
    connection.send("never read")
    far.sendall(encode("last") + encode("words"))
    far.close()
    connection.send("too late")
    connection.drain()
    assert heard == ["last", "words", "closed"]


async def test_long_messages_keep_their_order_and_the_first_can_carry_a_file(tmp_path):
    near, far = socket.socketpair()
    heard = asyncio.Queue()
    sender = Connection(near, TEXT, None)
    receiver = Connection(far, TEXT, lambda _, message: heard.put_nowait(message))
    messages = [letter * 1_000_000 for letter in "abc"]
    with (tmp_path / "log").open("w") as file:
        sender.send(messages[0], file.fileno())
    sender.send(messages[1])
    sender.send(messages[2])
    assert [await heard.get() for _ in messages] == messages
    with os.fdopen(receiver.descriptor, "w") as passed:
        passed.write("line")
    assert (tmp_path / "log").read_text() == "line"
    sender.close()
    receiver.close()


def test_key_is_random_and_private_and_one_that_is_not_is_refused(tmp_path):
    key = create_key(tmp_path / "key")
    assert key == read_key(tmp_path / "key") != create_key(tmp_path / "other")
    assert stat.S_IMODE((tmp_path / "key").stat().st_mode) == 0o600
    (tmp_path / "key").chmod(0o640)
    with pytest.raises(InputError, match="chmod 600"):
        read_key(tmp_path / "key")
    (tmp_path / "other").write_text("short")
    with pytest.raises(InputError, match="at least 16"):
        read_key(tmp_path / "other")
