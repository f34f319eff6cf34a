"""Our own format, in YAML or JSON: a topology file, or the `topology:` of a scenario."""

import json
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from pathlib import Path

from msgspec import Struct, structs

from routerd.errors import InputError
from routerd.reading.grammar import Grammar
from routerd.reading.nodes import Node, from_python
from routerd.reading.reader import Reader
from routerd.reading.yaml_parser import ItemLimit, parse_yaml
from routerd.topology.formats.native_syntax import SOURCE, UNITS, TopologySyntax
from routerd.topology.limits import MAX_DEMANDS, MAX_LINKS
from routerd.topology.model import Encoding, LinkDefaults, RouterDefaults, Topology, Units
from routerd.topology.networkx_type import is_graph

LIMITS = (ItemLimit("between", MAX_LINKS, "links"), ItemLimit("volume", MAX_DEMANDS, "demands"))

Loader = Callable[..., Topology]
"""`load_topology`, for a scenario that names its topology. It imports this module."""

_scenarios_open: ContextVar[tuple[Path, ...]] = ContextVar("scenarios_open", default=())
_MAX_SCENARIOS_OPEN = 10
_DEFAULTS = LinkDefaults()
_DESCRIPTION_KEYS = {"components", "notes"}


class _Surroundings(Struct, frozen=True, kw_only=True):
    """The keys of a scenario that bear on its topology, besides `link_defaults`."""

    seed: int = 1
    units: Units = Units()
    encoding: Encoding | None = None
    router_defaults: RouterDefaults = RouterDefaults()


_GRAMMAR = Grammar()
_GRAMMAR.special[Units] = UNITS


def read(
    text: str, file: object, defaults: LinkDefaults, load: Loader, encoding: str | None = None
) -> Topology:
    """The topology in a topology file or in a scenario."""
    with Reader(file) as reader:
        reader.encoding = encoding
        document = parse_yaml(text, reader, LIMITS)
        if "topology" in document.entries:
            return read_in_scenario(document, reader, defaults, load)
        if document.entries.keys() >= _DESCRIPTION_KEYS:
            document = _from_description(text, document)
        topology: Topology = TopologySyntax(defaults).read(document, reader)
        return topology


def to_document(topology: Topology, defaults: LinkDefaults = _DEFAULTS) -> dict[str, object]:
    """Plain values that read back as this topology, under these defaults."""
    return TopologySyntax(defaults).write(topology)


def read_in_scenario(
    scenario: Node, reader: Reader, defaults: LinkDefaults, load: Loader
) -> Topology:
    """A scenario's topology, inline or by name. The scenario's own defaults beat those given."""
    node = scenario.entries["topology"]
    around = _Surroundings(**_GRAMMAR.struct(_Surroundings).read_fields(scenario, reader))
    reader.encoding = around.encoding or reader.encoding
    if stated := scenario.entries.get("link_defaults"):
        changes = _GRAMMAR.struct(LinkDefaults).read_fields(stated, reader)
        defaults = structs.replace(defaults, **changes)
    if isinstance(node.value, Topology):
        topology = node.value
    elif is_graph(node.value):
        try:
            topology = load(node.value, defaults, units=around.units)
        except InputError as error:
            raise reader.pass_on(node, error) from None
    elif isinstance(node.value, dict | list):
        topology = TopologySyntax(defaults).read(node, reader)
    else:
        topology = _read_source(node, reader, defaults, around, load)
    reader.routers = dict.fromkeys(site.name for site in topology.routers)
    return _with_buffers(topology, around.router_defaults.buffer)


def _from_description(text: str, document: Node) -> Node:
    """What `routerd topology --json` prints, whose numbers are bit/s and seconds as in Python."""
    with suppress(ValueError):
        parts = {k: part for k, part in json.loads(text).items() if k not in _DESCRIPTION_KEYS}
        if isinstance(links := parts.get("links"), list):
            parts["links"] = [_paired(link) if isinstance(link, dict) else link for link in links]
        return from_python(parts)
    return document


def _paired(link: dict[str, object]) -> dict[str, object]:
    """A described link, with `metric` and `metric_back` as one pair, and so on."""
    for key in list(link):
        if key in link and f"{key}_back" in link:
            link[key] = [link[key], link.pop(f"{key}_back")]
    return link


def _read_source(
    node: Node, reader: Reader, defaults: LinkDefaults, around: _Surroundings, load: Loader
) -> Topology:
    source = SOURCE.read(node, reader)
    chain = _scenarios_open.get()
    if reader.file is not None:
        here = Path(str(reader.file)).resolve()
        if here in chain or len(chain) == _MAX_SCENARIOS_OPEN:
            cause = "scenarios name each other as their topology in a circle; name a network"
            raise reader.refuse(node, cause)
        chain += (here,)
    token = _scenarios_open.set(chain)
    try:
        folder = reader.folder_of(node)
        return load(
            source,
            defaults,
            seed=around.seed,
            folder=folder,
            units=around.units,
            encoding=reader.encoding,
        )
    except InputError as error:
        raise reader.pass_on(node, error) from None
    finally:
        _scenarios_open.reset(token)


def _with_buffers(topology: Topology, buffer: int | None) -> Topology:
    if buffer is None:
        return topology
    routers = (
        structs.replace(site, buffer=buffer)
        if site.buffer is None and not site.buffer_off
        else site
        for site in topology.routers
    )
    return structs.replace(topology, routers=tuple(routers))
