"""How a scenario names a plug-in, and sets its keys.

The plug-ins' own modules are imported only when one is named, so other runs start no slower.
"""

from typing import TYPE_CHECKING, Any

from msgspec import structs

from routerd.errors import InputError
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, quoted
from routerd.reading.scalars import Text, listed, nearest
from routerd.reading.syntax import Schema, Syntax
from routerd.router.policy import PluginTrigger

if TYPE_CHECKING:
    from routerd.plugins.plugin import Plugin, Role
    from routerd.plugins.routing import ChosenAlgorithm
    from routerd.plugins.trigger import ChosenTrigger

_HOW_TO_LOAD = "load its file with --plugin FILE.py, or with plugins=[...] in Python"


def named_plugin(role: "Role", node: Node, reader: Reader, ours: list[str]) -> "Plugin":
    """The plug-in that a node names. `ours` are the other names that it might have had."""
    from routerd.plugins.loading import current

    plugins, name = current(), Text(f"the name of the {role}").read(node, reader)
    try:
        if found := plugins.find(role, name):
            return found
    except InputError as error:
        raise reader.pass_on(node, error) from None
    known = [*ours, *(plugin.name for plugin in plugins.every(role))]
    cause = f"unknown {role} {quoted(name)}"
    if known:
        cause = f"expected {listed(known, 'or')}, but found {quoted(name)}"
    hint = nearest(name, known)
    cause += f"{hint}{' If' if hint else '; if'} it is a plug-in, {_HOW_TO_LOAD}"
    raise reader.pass_on(node, InputError("\n".join([cause, *plugins.problems])))


def read_values(plugin: "Plugin", node: Node, reader: Reader) -> tuple[tuple[str, Any], ...]:
    """A value for each of a plug-in's keys."""
    return tuple(structs.asdict(plugin.keys.syntax.read(node, reader)).items())


def write_values(chosen: "ChosenAlgorithm | ChosenTrigger") -> dict[str, object]:
    """The keys as a scenario states them."""
    syntax = chosen.plugin.keys.syntax
    return syntax.write(syntax.kind(**dict(chosen.values)))


def plugin_schemas(role: "Role", key: str, definitions: Schema) -> list[Schema]:
    """A schema for each plug-in that can be named, under this key."""
    from routerd.plugins.loading import current

    choices = []
    for plugin in current().every(role):
        choice = plugin.keys.syntax.describe(definitions)
        choice["type"], choice["required"] = "object", [key, *choice["required"]]
        choice["properties"] = {key: {"const": plugin.name}, **choice["properties"]}
        choices.append(choice)
    return choices


class TriggerSyntax(Syntax):
    """`name`, beside the keys of that trigger."""

    wanted = "a plug-in as {name: NAME}"

    def read(self, node: Node, reader: Reader) -> "ChosenTrigger":
        from routerd.plugins.trigger import ChosenTrigger

        entries = dict(node.entries)
        if "name" not in entries:
            cause = "the key 'name' is missing; name a plug-in, or give a ratio such as 10%"
            raise reader.refuse(node, cause)
        plugin = named_plugin("trigger", entries.pop("name"), reader, [])
        return ChosenTrigger(
            plugin=plugin, values=read_values(plugin, node.holding(entries), reader)
        )

    def write(self, value: "ChosenTrigger") -> object:
        return {"name": value.plugin.name, **write_values(value)}

    def schema(self, definitions: Schema) -> Schema:
        choices = plugin_schemas("trigger", "name", definitions)
        return {"anyOf": choices} if choices else {"not": {}}

    def fit(self, node: Node) -> int:
        return 2 * isinstance(node.value, dict)

    def holds(self, value: object) -> bool:
        return isinstance(value, PluginTrigger)
