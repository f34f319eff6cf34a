"""Reads captures with Wireshark's tshark, which shares no code with us."""

import os
import re
import shutil
import struct
import subprocess

import pytest

PATH, RESV, PATH_ERR, PATH_TEAR = "1", "2", "3", "5"


def require():
    """Without tshark the test is skipped or, where it is required, fails."""
    if shutil.which("tshark") is None:
        give_up = pytest.fail if os.environ.get("ROUTERD_TSHARK") == "required" else pytest.skip
        give_up("there is no tshark to read captures with; try: apt-get install tshark")


def tshark(file, *words):
    """What it prints. Names come from the file alone: `-N n` turns the look-ups in DNS off."""
    require()
    line = ["tshark", "-N", "n", "-r", str(file), *words]
    done = subprocess.run(line, capture_output=True, timeout=300, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout.decode(errors="replace")  # it cuts a long line even within a character


def assert_well_formed(file):
    """A wrong checksum is not malformed to tshark, and only shows in its full text. Gives that."""
    text = tshark(file, "-V", "-o", "ip.check_checksum:TRUE")
    assert set(re.findall(r"Severity level: (\w+)", text)) <= {"Comment"}
    assert "Malformed" not in text
    assert "incorrect" not in text
    assert text.count("[correct]") == 2 * len(blocks(file)) > 0  # IP's, and OSPF's or RSVP's
    return text


def read(file, shown, **fields):
    """These fields of each packet that the filter shows. Repeated values are joined by commas."""
    options = (f"-e{field}" for field in fields.values())
    lines = tshark(file, "-Y", shown, "-Tfields", *options).split("\n")[:-1]
    return [dict(zip(fields, line.split("\t"), strict=True)) for line in lines]


def names(file):
    """The name that tshark gives to each address."""
    lines = tshark(file, "-q", "-z", "hosts,ipv4").split("\n")
    return dict(line.split("\t") for line in lines if line.startswith("198."))


def blocks(file):
    """The time and the bytes of each packet's block, in a file that must end with a whole block."""
    data, offset, found = file.read_bytes(), 0, []
    while offset < len(data):
        kind, size, _, high, low = struct.unpack_from("<5I", data, offset)
        block = data[offset : offset + size]
        assert (len(block), block[-4:]) == (size, block[4:8])
        if kind == 6:
            found.append((high << 32 | low, block))
        offset += size
    return found


def comments(file):
    """What the signals' comments say, read without tshark. The file must be in order of time."""
    found, said = blocks(file), []
    assert [at for at, _ in found] == sorted(at for at, _ in found)
    for _, block in found:
        (size,) = struct.unpack_from("<I", block, 20)
        if options := block[28 + size + -size % 4 : -4]:
            said.append(options[4 : 4 + int.from_bytes(options[2:4], "little")].decode())
    return said
