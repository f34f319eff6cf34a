"""Events as plain words on a command line: `link_down A B` for `link_down: [A, B]`.

The words that an action needs come first, and `KEY=VALUE` gives any other key. A word is always
text, whatever YAML would make of it. Only a VALUE in brackets or braces is read as YAML.
"""

import json
import shlex
from collections.abc import Sequence

from routerd.errors import InputError, suggest

_USAGE = {
    "call": "FROM TO BANDWIDTH [KEY=VALUE ...]",
    "release": "CALL",
    "resize": "CALL BANDWIDTH",
    "link_down": "A B [NUMBER]",
    "link_up": "A B [NUMBER]",
    "srlg_down": "GROUP",
    "srlg_up": "GROUP",
    "impair": "A B [NUMBER] [KEY=VALUE ...]",
    "kill": "ROUTER",
    "restart": "ROUTER",
    "set": "KEY=VALUE ...",
    "advertise": "ROUTER",
    "expect": "KEY=VALUE ...",
}
_KEYS_IN_ORDER = {"call": ("from", "to", "bandwidth"), "resize": ("call", "bandwidth")}


def event_text(words: Sequence[str]) -> str:
    """The event as YAML. Words that are YAML already, quoted or not, stay as they are."""
    if len(words) == 1 and words[0].partition(" ")[0] in _USAGE:
        words = _split(words[0])
    action, *rest = words
    if not action.isidentifier() or rest[:1] == [":"]:
        return " ".join(words)
    if action not in _USAGE:
        hint = suggest(action, _USAGE) or f"; the events are {', '.join(_USAGE)}"
        raise InputError(f"write one event; there is none named '{action}'{hint}")
    if (value := _value(action, rest)) is None:
        raise InputError(f"write this event as: {action} {_USAGE[action]}")
    return f"{action}: {value}"


def _split(text: str) -> list[str]:
    """`kill : A` is YAML too."""
    if text.partition(" ")[2].lstrip().startswith(": "):
        return [text]
    try:
        return shlex.split(text)
    except ValueError:
        raise InputError("the event has a quote that is not closed") from None


def _value(action: str, words: list[str]) -> str | None:
    if action in ("link_down", "link_up"):
        return _link(words)
    if " " not in _USAGE[action]:
        return _text(words[0]) if len(words) == 1 else None
    if action == "set" and len(words) == 2 and "=" not in "".join(words):
        words = ["=".join(words)]
    if action == "impair":
        count = 3 if len(words) > 2 and words[2].isdecimal() else 2
        return (link := _link(words[:count])) and _mapping([("link", link)], words[count:])
    keys = _KEYS_IN_ORDER.get(action, ())
    if len(words) < max(1, len(keys)):
        return None
    return _mapping(list(zip(keys, map(_text, words), strict=False)), words[len(keys) :])


def _link(words: list[str]) -> str | None:
    return f"[{', '.join(map(_text, words))}]" if len(words) in (2, 3) else None


def _mapping(entries: list[tuple[str, str]], words: list[str]) -> str | None:
    for word in words:
        key, equals, value = word.partition("=")
        if not equals:
            return None
        entries.append((key, value if value.startswith(("[", "{")) else _text(value)))
    return "{" + ", ".join(f"{_text(key)}: {value}" for key, value in entries) + "}"


def _text(word: str) -> str:
    return json.dumps(word, ensure_ascii=False)
