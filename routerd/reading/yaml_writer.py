"""Plain values as YAML in the style of our examples: one line for each link, call or event.

PyYAML's emitter cannot be told that style, and takes seconds over a large network.
"""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

_WIDTH = 100
_PLAIN = re.compile(r"[A-Za-z_](?:[\w ./-]*\w)?|(?!0x)\d+(?:\.\d+)?[A-Za-z%/]+", re.ASCII)
_NOT_TEXT = {"true", "false", "yes", "no", "on", "off", "null"}
"""Words that other YAML readers would not take for text."""


def dump_yaml(document: Mapping[str, object]) -> str:
    """The text of a document made of dicts, lists, text, numbers and booleans."""
    return "".join(f"{line}\n" for line in _block(document, ""))


def flow_yaml(value: object) -> str:
    """The text of such a value on one line, with nothing in it that is not printable."""
    return _flow(value)


def _block(mapping: Mapping[str, object], indent: str) -> Iterator[str]:
    for key, value in mapping.items():
        start = f"{indent}{_flow(key)}:"
        if not _needs_lines(value, _WIDTH - len(start)):
            yield f"{start} {_flow(value)}"
            continue
        yield start
        if isinstance(value, dict):
            yield from _block(value, indent + "  ")
        elif isinstance(value, list):
            for item in value:
                yield from _item(item, indent + "  ")


def _item(item: object, indent: str) -> Iterator[str]:
    if isinstance(item, dict) and any(map(_holds_mappings, item.values())):
        first, *others = _block(item, indent + "  ")
        yield f"{indent}- {first.lstrip()}"
        yield from others
    else:
        yield f"{indent}- {_flow(item)}"


def _needs_lines(value: object, room: int) -> bool:
    if not isinstance(value, dict | list) or not value:
        return False
    children = value.values() if isinstance(value, dict) else [value]
    return any(map(_holds_mappings, children)) or len(value) > room or len(_flow(value)) >= room


def _holds_mappings(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _flow(value: object) -> str:
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, dict):
        return "{" + ", ".join([f"{_flow(k)}: {_flow(v)}" for k, v in value.items()]) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_flow, value)) + "]"
    return "null" if value is None else str(value).lower()


@lru_cache(maxsize=1024)  # each link repeats its keys, and most of its values
def _text(value: str) -> str:
    if _PLAIN.fullmatch(value) and value.lower() not in _NOT_TEXT:
        return value
    return '"' + "".join(map(_escape, value)) + '"'


def _escape(character: str) -> str:
    if character in '"\\':
        return "\\" + character
    return character if character.isprintable() else ascii(character)[1:-1]
