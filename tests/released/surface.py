"""What a user's program or script can name, as plain data that releases are compared by."""

import inspect
import json

import typer.main

import routerd
from routerd.cli.app import app
from tests.playing import command


def parameters(function):
    """Each parameter's name and kind, and its default if that is a plain value."""
    return [
        [name, each.kind.name, _default(each.default)]
        for name, each in inspect.signature(function).parameters.items()
    ]


def functions():
    finder = routerd.RouteFinder
    named = (routerd.run, routerd.load_topology, finder.__init__, finder.routes)
    return {f.__qualname__: parameters(f) for f in (*named, routerd.InputError.__init__)}


def attributes():
    """The public attributes of each thing that the API hands out."""
    topology = routerd.load_topology("diamond")
    result = routerd.run("crankback", runtime="virtual")
    things = {
        "routerd": routerd,
        "topology": topology,
        "router": topology.routers[0],
        "link": topology.links[0],
        "route": routerd.RouteFinder(topology).routes("A", "D")[0],
        "result": result,
    }
    named = {name: [a for a in dir(thing) if a[0] != "_"] for name, thing in things.items()}
    return named | {"summary": list(result.summary), "call": list(result.calls[0])}


def commands():
    """By command, its arguments in order, and whether each flag takes a value or may repeat."""
    root = typer.main.get_command(app)
    return {name: _usage(each) for name, each in {"": root, **root.commands}.items()}


def bundled():
    return {
        kind: list(names) for kind, names in json.loads(command("list", "--json").stdout).items()
    }


def scenario_keys():
    """Every key and every fixed word that the JSON Schema of scenarios names."""
    return sorted(set(_words(json.loads(command("schema").stdout))))


def _default(value):
    if value is inspect.Parameter.empty:
        return "required"
    return repr(value) if isinstance(value, str | int | float | None) else "an object"


def _usage(command):
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    options = [each for each in command.params if each.param_type_name == "option"]
    return {
        "arguments": [each.required for each in arguments],
        "flags": {
            flag: [each.is_flag, each.multiple, each.required]
            for each in options
            for flag in each.opts
        },
    }


def _words(schema):
    if isinstance(schema, dict):
        yield from schema.get("properties", ())
        yield from (word for word in schema.get("enum", ()) if isinstance(word, str))
        schema = list(schema.values())
    if isinstance(schema, list):
        for part in schema:
            yield from _words(part)
