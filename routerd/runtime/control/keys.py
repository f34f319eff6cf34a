"""A lab's key, in a file that only its owner can read. It signs datagrams and admits clients."""

import os
from hashlib import blake2b
from pathlib import Path

from routerd.errors import InputError

KEY_BYTES = 32
_SHORTEST_FILE = 16
_LONGEST_FILE = 4_096


def create_key(path: Path) -> bytes:
    """Write a new random key, in a file that did not exist."""
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
        print(os.urandom(KEY_BYTES).hex(), file=file)
    return read_key(path)


def read_key(path: Path) -> bytes:
    """The key that a file's text stands for."""
    mend = "make one with: (umask 077; openssl rand -hex 32 > FILE)"
    try:
        with os.fdopen(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb") as file:
            is_private = not os.fstat(file.fileno()).st_mode & 0o077
            secret = (file.read(_LONGEST_FILE) or b"").strip()
    except OSError as error:
        raise InputError(f"cannot read the key: {error.strerror}; {mend}", path) from None
    if not is_private:
        raise InputError("others can use this key; make it private with chmod 600", path)
    if len(secret) < _SHORTEST_FILE:
        raise InputError(f"a key needs at least {_SHORTEST_FILE} characters; {mend}", path)
    return blake2b(secret, digest_size=KEY_BYTES).digest()


def credential(key: bytes) -> bytes:
    """What a client shows on a control channel. It gives nothing of the key away."""
    return blake2b(b"control", key=key, digest_size=KEY_BYTES).digest()
