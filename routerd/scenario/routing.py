"""The keys under `routing:`, which depend on the algorithm."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from routerd.errors import InputError
from routerd.reading.grammar import Grammar
from routerd.reading.nodes import Node, from_python
from routerd.reading.reader import Reader, quoted
from routerd.reading.scalars import listed, word
from routerd.reading.struct_syntax import StructSyntax
from routerd.reading.syntax import Schema, Syntax
from routerd.routing.algorithm import Options, PluginOptions
from routerd.routing.catalog import DEFAULT, OPTIONS, name_of
from routerd.scenario.plugins import named_plugin, plugin_schemas, read_values, write_values

_GRAMMAR = Grammar()


class RoutingSyntax(Syntax):
    """`algorithm`, beside the keys of that algorithm."""

    wanted = f"a mapping such as {{algorithm: {DEFAULT}}}"

    def read(self, node: Node, reader: Reader) -> Any:
        if not isinstance(node.value, dict) and not node.is_blank:
            raise self.mismatch(node, reader)
        named = node.entries.get("algorithm", Node(DEFAULT))
        if (name := word(named)) in OPTIONS:
            return _keys(name).read(_own_keys(name, _keys(name), node, reader), reader)
        from routerd.plugins.routing import ChosenAlgorithm

        plugin = named_plugin("algorithm", named, reader, list(OPTIONS))
        own = _own_keys(plugin.name, plugin.keys.syntax, node, reader)
        return ChosenAlgorithm(plugin=plugin, values=read_values(plugin, own, reader))

    def write(self, value: Any) -> object:
        name = name_of(value)
        keys = write_values(value) if _is_plugin(value) else _keys(name).write(value)
        return {"algorithm": name, **keys}

    def schema(self, definitions: Schema) -> Schema:
        choices = []
        for name in OPTIONS:
            choice = _keys(name).describe(definitions)
            choice["properties"] = {"algorithm": {"const": name}, **choice["properties"]}
            choice["required"] += ["algorithm"] * (name != DEFAULT)
            choices.append(choice)
        return {"anyOf": choices + plugin_schemas("algorithm", "algorithm", definitions)}


def read_routing(mapping: Mapping[str, object]) -> Options:
    """The options that plain Python values state, such as `{"algorithm": "k-paths", "k": 3}`."""
    with Reader() as reader:
        options: Options = RoutingSyntax().read(from_python(mapping), reader)
        return options


def keys_left_behind(routing: Node, algorithm: Node) -> list[str]:
    """The keys that suit the algorithm in `routing`, but not the one that replaces it."""
    old = _any_keys(word(routing.entries.get("algorithm", Node(DEFAULT))))
    if old is None or (new := _any_keys(word(algorithm))) is None:
        return []
    entries = routing.entries.items()
    return [key for key, node in entries if _suits(old, key, node) and not _suits(new, key, node)]


def _own_keys(name: str, keys: StructSyntax, node: Node, reader: Reader) -> Node:
    """The block without `algorithm`, and without the keys of other algorithms, which it refuses."""
    entries = {key: child for key, child in node.entries.items() if key != "algorithm"}
    for key, child in list(entries.items()):
        if key not in keys.fields and (owners := _owners(key)):
            cause = f"{name} has no key {quoted(key)}, which belongs to {listed(owners)}"
            reader.refuse(child, f"{cause}; remove it, or change the algorithm")
            del entries[key]
    return node.holding(entries)


def _suits(keys: StructSyntax, key: str, node: Node) -> bool:
    """Two algorithms may share a key but not its values, as with `select`."""
    if field := keys.fields.get(key):
        with suppress(InputError), Reader() as trial:
            field.syntax.read(node, trial)
            return True
    return False


def _is_plugin(options: Options) -> bool:
    return isinstance(options, PluginOptions)


def _keys(algorithm: str) -> StructSyntax:
    return _GRAMMAR.struct(OPTIONS[algorithm])


def _any_keys(algorithm: str) -> StructSyntax | None:
    if algorithm in OPTIONS:
        return _keys(algorithm)
    from routerd.plugins.loading import current

    with suppress(InputError):
        if plugin := current().find("algorithm", algorithm):
            return plugin.keys.syntax
    return None


def _owners(key: str) -> list[str]:
    return [name for name in OPTIONS if key in _keys(name).fields]
