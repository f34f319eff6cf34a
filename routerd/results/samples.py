"""`samples.jsonl`: the network at regular times and just after faults, a line each."""

from collections.abc import Iterator
from itertools import compress, count
from operator import ne
from pathlib import Path

from msgspec import DecodeError, Struct, json

from routerd.errors import InputError
from routerd.topology.numbering import Numbering

SAMPLES = "samples.jsonl"

Belief = int | None
"""Bit/s available on a link, or None if the link is unusable."""


class Sample(Struct, frozen=True, tag="sample", tag_field="kind"):
    """The network at the scenario's time `t`, in seconds. Routers and links go by number."""

    t: float
    reserved: list[int]
    failed: list[int]
    """The links that cannot carry anything."""
    down: list[int]
    """The links whose own router has no adjacency on them."""
    dead: list[int]
    counters: dict[str, int]
    advertised: list[Belief]
    """By link, what one router has been told."""
    beliefs: dict[int, dict[int, Belief]]
    """For each router that was asked, the links on which it differs from `advertised`."""


class FaultMark(Struct, frozen=True, omit_defaults=True, tag="fault", tag_field="kind"):
    """An event that changed the network, with the router, the two routers or the group it names."""

    t: float
    event: str
    routers: list[str]
    ordinal: int | None = None


_decode = json.Decoder(Sample | FaultMark).decode


def differences(beliefs: list[Belief], advertised: list[Belief]) -> dict[int, Belief]:
    """The beliefs that are not as advertised, by link."""
    if beliefs == advertised:
        return {}
    return {link: beliefs[link] for link in compress(count(), map(ne, beliefs, advertised))}


def read_samples(path: Path, numbering: Numbering) -> Iterator[Sample | FaultMark]:
    """The file's lines, which must be of this network."""
    with path.open("rb") as file:
        for number, text in enumerate(file, 1):
            try:
                line = _decode(text)
            except (DecodeError, UnicodeDecodeError) as error:
                raise InputError(f"this line is damaged: {error}", path, number) from None
            if isinstance(line, Sample) and not _fits(line, numbering):
                raise InputError("this sample is not of the network in scenario.yaml", path, number)
            yield line


def _fits(sample: Sample, numbering: Numbering) -> bool:
    routers = range(len(numbering.names))
    sizes = {len(sample.reserved), len(sample.advertised), len(numbering.links)}
    return len(sizes) == 1 and all(r in routers for r in (*sample.dead, *sample.beliefs))
