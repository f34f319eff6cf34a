"""Independent random streams, so that one consumer's draws never shift another's."""

from random import Random


def stream(seed: int, *name: object) -> Random:
    """The stream with this name. A string seed is hashed with SHA-512, the same everywhere."""
    return Random(repr((seed, *name)))
