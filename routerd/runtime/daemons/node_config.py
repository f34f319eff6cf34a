"""A daemon's configuration file: JSON, with times in ns and bandwidths in bit/s."""

import json
import re
from collections.abc import Iterator
from functools import reduce
from operator import or_
from pathlib import Path
from typing import Any

from msgspec import Struct, ValidationError, convert, defstruct, to_builtins
from msgspec.structs import replace

from routerd.errors import InputError, suggest
from routerd.reading.text import read_text
from routerd.router.config import RouterConfig
from routerd.router.policy import policy_mistakes
from routerd.routing.catalog import DEFAULT, OPTIONS
from routerd.runtime.daemons.plugins import as_document, take_plugins
from routerd.runtime.realtime.driver import Address
from routerd.units import MAX_DURATION

_MAX_BYTES = 16 << 20
_MOST_NUMBERS = 10_000_000
_LONGEST_NAME = 256
_OCTET = r"(?:25[0-5]|2[0-4]\d|1?\d?\d)"
_ADDRESS = re.compile(rf"(?:{_OCTET}(?:\.{_OCTET}){{3}}|[A-Za-z][\w.-]*):\d{{1,5}}", re.ASCII)
_ABOVE_ZERO = {"hello", "dead", "period", "attempts", "ordinal", "k", "size", "parents", "max_hops"}


class NodeConfig(Struct, frozen=True, kw_only=True):
    """One daemon. Paths are relative to the file."""

    router: RouterConfig
    key_file: str
    listen: str = "127.0.0.1:0"
    peers: tuple[str, ...] = ()
    """For each port, where its neighbour listens."""
    log_file: str | None = None
    echo: bool = True
    """Whether the log also goes to standard output, as people read it."""
    control: str | None = None
    """The Unix socket on which the daemon takes commands and queries."""
    lab: str | None = None
    """The socket of a lab to join, which then gives the clock, the peers and the log."""


# The same, as it is read: only here must `routing` name every algorithm's options.
_ANY_OPTIONS = [("routing", reduce(or_, OPTIONS.values()), OPTIONS[DEFAULT]())]
_Router = defstruct("RouterConfig", _ANY_OPTIONS, bases=(RouterConfig,), kw_only=True)
_Node = defstruct("NodeConfig", [("router", _Router)], bases=(NodeConfig,), kw_only=True)


def write_node_config(config: NodeConfig, path: Path) -> None:
    """Write the file."""
    document = to_builtins(replace(config, router=as_document(config.router)))
    path.write_text(json.dumps(document, indent=2) + "\n")


def read_node_config(path: Path) -> NodeConfig:
    """Read and check the file."""
    try:
        document = json.loads(read_text(path, _MAX_BYTES), object_pairs_hook=_without_repeats)
        routing, trigger = take_plugins(document, path)
        config: Any = convert(document, _Node)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"this is not JSON: {error.msg}", path, error.lineno) from None
    except (ValidationError, ValueError, RecursionError) as error:
        raise InputError(str(error).replace("`$.", "`"), path) from None
    assert isinstance(config, NodeConfig)
    mistakes = [*_key_mistakes(document, to_builtins(config), ""), *_mistakes(config)]
    if mistakes:
        raise InputError.joining(InputError(cause, path) for cause in mistakes)
    if routing is None and trigger is None:
        return config
    router = config.router
    flooding = replace(router.flooding, trigger=trigger or router.flooding.trigger)
    return replace(
        config, router=replace(router, routing=routing or router.routing, flooding=flooding)
    )


def parse_address(text: str) -> Address:
    """The host and the port of an address that `read_node_config` has checked."""
    host, port = text.split(":")
    return host, int(port)


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    mapping: dict[str, object] = {}
    for key, value in pairs:
        if key in mapping:
            raise ValueError(f"the key '{key}' is repeated; keep one")
        mapping[key] = value
    return mapping


def _key_mistakes(written: object, read: Any, where: str) -> Iterator[str]:
    """Keys that reading passed over, and values that no key takes."""
    key = where.rpartition(".")[2]
    if isinstance(written, dict):
        for name, value in written.items():
            place = f"{where}.{name}".lstrip(".")
            if name in read:
                yield from _key_mistakes(value, read[name], place)
            else:
                yield f"unknown key {place}{suggest(name, read)}"
    elif isinstance(written, list):
        for index, value in enumerate(written):
            yield from _key_mistakes(value, read[index], f"{where}.{index}")
    elif isinstance(written, str):
        if re.search("[\0\ud800-\udfff]", written):
            yield f"{where} holds a character that is not text"
        elif key.endswith("name") and not 0 < len(written) <= _LONGEST_NAME:
            yield f"{where} must have from 1 to {_LONGEST_NAME} characters"
    elif isinstance(written, int | float) and key != "seed":
        least = int(key in _ABOVE_ZERO)
        if not least <= written <= MAX_DURATION:
            yield f"{where} must be from {least} to {MAX_DURATION:.0e}, not {written}"


def _mistakes(config: NodeConfig) -> Iterator[str]:
    router = config.router
    if max(router.router_count, router.link_count) > _MOST_NUMBERS or router.link_count % 2:
        yield f"router_count and link_count go up to {_MOST_NUMBERS:,}, and link_count is even"
    if router.number >= router.router_count:
        yield f"router.number must be below router_count, {router.router_count}"
    for index, port in enumerate(router.ports):
        if port.link >= router.link_count:
            yield f"router.ports.{index}.link must be below link_count, {router.link_count}"
        if port.neighbor >= router.router_count or port.neighbor == router.number:
            yield f"router.ports.{index}.neighbor must be the number of another router"
        if port.lossless:
            yield f"router.ports.{index}.lossless cannot be promised over a socket"
    if len({port.link // 2 for port in router.ports}) < len(router.ports):
        yield "two of router.ports are on the same link; 2k and 2k + 1 are one link's directions"
    for block, keys, cause in policy_mistakes(router.adjacency, router.flooding, router.signalling):
        yield f"router.{block}.{keys[0]}: {cause}"
    if router.flooding.delivery != "wire":
        yield "router.flooding.delivery must be wire: daemons share no database"
    if config.lab is None and len(config.peers) != len(router.ports):
        yield f"peers needs one address for each port: {len(router.ports)}, not {len(config.peers)}"
    for text in (config.listen, *config.peers):
        if not _ADDRESS.fullmatch(text) or parse_address(text)[1] > 0xFFFF:
            yield f"'{text}' is not an address; write one such as 127.0.0.1:7800"
