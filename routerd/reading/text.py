"""Text files as people save them: any common encoding, any line ending.

The encoding is the first of these that applies:

1. The one that a byte-order mark shows.
2. UTF-8, if the file is valid as that.
3. The one that the user states, or else the one that an XML declaration names.
4. Windows-1252, with a note, since that is a guess.
"""

import codecs
import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import BinaryIO

from routerd.errors import InputError, suggest
from routerd.reading.inputs import INPUTS

MAX_FILE_BYTES = 128_000_000
ZIP_MAGIC = b"PK\x03\x04"

_MARKS = (  # UTF-32's little-endian mark starts with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]{1,40})["']""")
_LEGACY = re.compile(r"iso8859-\d+|cp\d+|koi8-\w|mac-\w+|shift_jis|euc_\w+|gb\w+|big5")
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_FENCED = re.compile(r"\s*```\w*\n(.*\n)```\s*", re.DOTALL)
_BINARY = "this is a binary file, not text"
_STATE_IT = "state its encoding, as in --encoding cp932 or a scenario's encoding: cp932"
_PACKED = {
    ZIP_MAGIC: "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an old or encrypted spreadsheet; save the sheet as CSV or plain .xlsx",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
}


def read_text(path: str | PathLike[str], limit_bytes: int = MAX_FILE_BYTES) -> str:
    """The file's text, with `\\n` for every line ending and no byte-order mark."""
    return text_of(read_bytes(Path(path), limit_bytes), path, None, [])


def text_of(data: bytes, path: object, encoding: str | None, notes: list[str]) -> str:
    """The text in a file's bytes. If its encoding has to be guessed, `notes` gets a note."""
    for magic, what in _PACKED.items():
        if data.startswith(magic):
            raise InputError(f"this is not text but {what}", path)
    text = _decode(data, path, encoding, notes)
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ends a file with Ctrl-Z
    text = text.replace("\r\0", "\r")  # as Telnet sends a lone carriage return
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\0\n", "\n")  # C programs, BRITE for one, leave a string's end in
    if "\0" in text:
        raise InputError(_BINARY, path)
    if fenced := _FENCED.fullmatch(text):  # copied from Markdown; the lines keep their numbers
        return "\n" * text.count("\n", 0, fenced.start(1)) + fenced[1]
    return text


def checked_encoding(name: str) -> str:
    """The name, if it is that of an encoding of text."""
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        cause = f"'{name[:40]}' is not an encoding; write one such as cp1251, cp932 or gbk"
        raise InputError(cause) from None
    return name


def read_bytes(path: Path, limit_bytes: int = MAX_FILE_BYTES) -> bytes:
    """The whole of an ordinary file."""
    if (inputs := INPUTS.get()) is None:
        return _read_bytes(path, limit_bytes)
    if path not in inputs.files:
        inputs.files[path] = _read_bytes(path, limit_bytes)
    return inputs.files[path]


def first_bytes(path: Path, size: int) -> bytes:
    """The start of an ordinary file, and nothing of any other. `read_bytes` names the fault."""
    if (inputs := INPUTS.get()) is not None and path in inputs.files:
        return inputs.files[path][:size]
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(size)
    return b""


@contextmanager
def streaming(path: Path) -> Iterator[BinaryIO]:
    """An ordinary file of any size, unless inputs are being remembered and so it must be held."""
    if INPUTS.get() is not None:
        yield BytesIO(read_bytes(path))
        return
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", path) from None


def _read_bytes(path: Path, limit_bytes: int) -> bytes:
    too_large = InputError(f"the file is over the size limit of {limit_bytes / 1e6:g} MB", path)
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError("this is a folder; name a file in it", path)
        if not stat.S_ISREG(status.st_mode):
            raise InputError("this is a device or a pipe; save its text to a file first", path)
        if status.st_size > limit_bytes:
            raise too_large
        with path.open("rb") as file:
            return file.read(status.st_size or 1 << 20)  # files under /proc claim to be empty
    except FileNotFoundError:
        raise InputError(f"no such file{suggest(path.name, _siblings(path))}", path) from None
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", path) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("this cannot be a file's name", repr(str(path))) from None


def _siblings(path: Path) -> list[str]:
    try:
        return sorted(entry.name for entry in os.scandir(path.parent))[:5_000]
    except OSError:
        return []


def _decode(data: bytes, path: object, stated: str | None, notes: list[str]) -> str:
    encoding = _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is not None:
            cause = f"the file starts as {encoding.upper()} but is damaged at byte {error.start}"
            raise InputError(cause, path) from None
        line = data.count(b"\n", 0, error.start) + 1
    if stated:
        try:
            return data.decode(stated)
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(f"this is not {stated}, as was stated", path, line) from None
    declared = _declared_encoding(data)
    if declared or _may_be_western(data):
        with suppress(UnicodeDecodeError):
            text = data.decode(declared or "cp1252")
            if not declared:
                guess = f"line {line} is not UTF-8, so the file was read as Windows-1252"
                notes.append(f"{guess} (if names look wrong, {_STATE_IT})")
            return text
    if b"\0" in data:
        raise InputError(_BINARY, path)
    cause = f"this is not all UTF-8, nor all Windows-1252; save the file as UTF-8, or {_STATE_IT}"
    raise InputError(cause, path, line)


def _may_be_western(data: bytes) -> bool:
    """Almost any bytes decode as Windows-1252. These two signs show that they should not."""
    is_other_script = re.search(rb"[\xa1-\xff]{5}", data)
    return not is_other_script and not _UTF8_LETTER.search(data)


def _marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark reveals, or the zero bytes of unmarked UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _declared_encoding(data: bytes) -> str | None:
    """The code page that an XML declaration names. As in browsers, Latin-1 means Windows-1252."""
    if not (declared := _DECLARED.match(data)):
        return None
    try:
        name = codecs.lookup(declared[1].decode()).name
    except LookupError:
        return None
    return name if _LEGACY.fullmatch(name) and name != "iso8859-1" else None
