"""YAML and JSON text as nodes.

The tree is built from the parser's events, without recursion, so each limit stops the work as
soon as it is passed. An alias shares its anchor's nodes, but counts as all of them.
"""

import json
import re
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, NamedTuple

import yaml

from routerd.errors import InputError, suggest
from routerd.reading.nodes import MAX_VALUES, TOO_DEEP, Node, check_limits
from routerd.reading.reader import Reader, quoted

MAX_YAML_BYTES = 64_000_000
MAX_ALIASED_VALUES = 1_000_000

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_PLAIN_TAGS = {None, "!"} | {
    f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "seq", "map")
}
_JSON_START = re.compile(r'\s*(?://.*\n\s*)?\{\s*(?:"|//)')
_JSON_COMMENT = re.compile(r"^[ \t]*//.*", re.MULTILINE)
_JSON_ESCAPE = re.compile(r"\\\\|\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}")
_ODD_SPACES = re.compile(r"^[ \u00a0]+|(?<=\w:)\u00a0+", re.MULTILINE)


class ItemLimit(NamedTuple):
    """The most items that a document may list, where each item has this key."""

    key: str
    most: int
    items: str


def parse_yaml(text: str, reader: Reader, limits: Iterable[ItemLimit] = ()) -> Node:
    """The one document in this text."""
    _check_size(text, reader.file, limits)
    text = _tidy(text)
    try:
        return _Builder(reader).build(_Loader(text).get_event)
    except yaml.YAMLError as error:
        raise _explain(error, text, reader.file) from None
    except UnicodeError:
        raise InputError("this is not valid Unicode text", reader.file) from None


class _Open:
    """A list or a mapping whose end has not been seen."""

    __slots__ = ("anchor", "height", "key", "merges", "merging", "node", "values_before")

    def __init__(self, node: Node, anchor: str | None, values_before: int) -> None:
        self.node = node
        self.anchor = anchor
        self.values_before = values_before
        self.height = 1
        self.key: tuple[str, int] | None = None
        """The key that waits for its value, and its line."""
        self.merging = False
        self.merges: list[Node] = []


class _Builder:
    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._file = reader.file
        self._open = [_Open(Node([]), None, 0)]
        self._anchors: dict[str, tuple[object, int, int]] = {}
        """Each anchor's value, how many values it holds, and how deep they go."""
        self._values = 0
        self._aliased = 0

    def build(self, next_event: Callable[[], Any]) -> Node:
        handlers = {
            yaml.ScalarEvent: self._scalar,
            yaml.AliasEvent: self._alias,
            yaml.SequenceStartEvent: self._start,
            yaml.MappingStartEvent: self._start,
            yaml.SequenceEndEvent: self._end,
            yaml.MappingEndEvent: self._end,
        }
        while event := next_event():
            if handle := handlers.get(type(event)):
                handle(event, event.start_mark.line + 1)
        documents = [node for node in self._open[0].node.items if node.value != ""]
        if len(documents) > 1:
            cause = "a second document starts here; keep one, or remove the '---' between them"
            raise InputError(cause, self._file, documents[1].line)
        return documents[0] if documents else Node("", "", self._file, 1)

    def _scalar(self, event: Any, line: int) -> None:
        self._check_tag(event.tag, line)
        if event.anchor:
            self._anchors[event.anchor] = (event.value, 1, 0)
        parent = self._open[-1]
        if parent.key is None and type(parent.node.value) is dict:
            parent.key = (event.value, line)
            parent.merging = event.value == "<<" and not event.style
        else:
            self._add(event.value, line)

    def _alias(self, event: Any, line: int) -> None:
        if event.anchor not in self._anchors:
            cause = f"the alias *{event.anchor} has no finished anchor before it"
            raise InputError(cause + suggest(event.anchor, self._anchors), self._file, line)
        value, count, height = self._anchors[event.anchor]
        self._values += count - 1
        self._aliased += count
        if self._aliased > MAX_ALIASED_VALUES:
            cause = f"alias expansion is over the limit of {MAX_ALIASED_VALUES:,} values"
            raise InputError(cause, self._file, line)
        check_limits(self._values, len(self._open) - 1 + height, self._file, line)
        parent = self._open[-1]
        parent.height = max(parent.height, height + 1)
        if parent.key is None and type(parent.node.value) is dict and isinstance(value, str):
            parent.key, parent.merging = (value, line), False
        else:
            self._add(value, line)

    def _start(self, event: Any, line: int) -> None:
        self._check_tag(event.tag, line)
        check_limits(self._values, len(self._open), self._file, line)
        before = self._values
        node = self._add({} if type(event) is yaml.MappingStartEvent else [], line)
        self._open.append(_Open(node, event.anchor, before))

    def _end(self, event: Any, line: int) -> None:
        closed = self._open.pop()
        for merge in closed.merges:
            self._merge(closed.node.entries, merge)
        parent = self._open[-1]
        parent.height = max(parent.height, closed.height + 1)
        if closed.anchor:
            count = self._values - closed.values_before
            self._anchors[closed.anchor] = (closed.node.value, count, closed.height)

    def _add(self, value: object, line: int) -> Node:
        self._values += 1
        if self._values > MAX_VALUES:
            check_limits(self._values, 0, self._file, line)
        parent = self._open[-1]
        siblings = parent.node.value
        if isinstance(siblings, list):
            siblings.append(node := Node(value, parent.node.key, self._file, line))
            return node
        if parent.key is None:
            raise InputError("a key must be plain text; are brackets doubled?", self._file, line)
        (key, line), parent.key = parent.key, None
        node = Node(value, key, self._file, line)
        if parent.merging:
            parent.merges.append(node)
        elif (first := parent.node.entries.setdefault(key, node)) is not node:
            cause = f"the key {quoted(key)} is repeated from line {first.line}; keep one of them"
            self._reader.refuse(Node(value, "", self._file, line), cause)
        return node

    def _merge(self, entries: dict[str, Node], merge: Node) -> None:
        for source in merge.items or [merge]:
            if not isinstance(source.value, dict):
                self._reader.refuse(merge, "only a mapping, or a list of them, can be merged")
            for key, node in source.entries.items():
                entries.setdefault(key, node)

    def _check_tag(self, tag: str | None, line: int) -> None:
        if tag not in _PLAIN_TAGS:
            name = str(tag).replace("tag:yaml.org,2002:", "!!")
            cause = f"the tag {quoted(name)} is not allowed; write a plain value, or quote this one"
            raise InputError(cause, self._file, line)


def _check_size(text: str, file: object, limits: Iterable[ItemLimit]) -> None:
    """Counting marks in the text refuses at once what parsing would take seconds to reach."""
    if len(text) > MAX_YAML_BYTES:
        raise InputError(f"the file is over the size limit of {MAX_YAML_BYTES / 1e6:g} MB", file)
    for key, most, items in limits:
        uses = re.finditer(rf'{key}(?<!\w{key})"?:', text)
        if next(islice(uses, most, None), None):
            raise InputError(f"the file is over the limit of {most:,} {items}", file)
    check_limits(max(text.count(","), text.count("- "), text.count(": ")), 0, file)


def _tidy(text: str) -> str:
    """Mend what the parser would refuse although its meaning is plain."""
    if "\u00a0" in text:  # copied from a web page, as indentation or after a key
        text = _ODD_SPACES.sub(lambda found: " " * len(found[0]), text)
    if _JSON_START.match(text):
        text = _JSON_ESCAPE.sub(_join_halves, _JSON_COMMENT.sub("", text)).replace("\t", " ")
    return text


def _join_halves(found: re.Match[str]) -> str:
    """JSON escapes a rare character as two halves, which YAML does not join."""
    character: str = json.loads(f'"{found[0]}"')
    return found[0] if character == "\\" else character


def _explain(error: yaml.YAMLError, text: str, file: object) -> InputError:
    if isinstance(error, yaml.reader.ReaderError):
        stray = chr(error.character)
        cause = f"the control character {stray!a} is not allowed; remove it"
        return InputError(cause, file, text.count("\n", 0, max(text.find(stray), 0)) + 1)
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        return InputError(f"this is not valid YAML: {error}", file)
    line, problem, context = error.problem_mark.line + 1, error.problem or "", error.context or ""
    if "nesting depth" in problem:  # the scanner looks ahead, and may reach its own limit first
        return InputError(TOO_DEEP, file, line)
    if text.split("\n", line)[:line][-1].lstrip(" ").startswith("\t"):
        mend = "indent with spaces, not tabs"
    elif error.context_mark and ("flow" in context or "quoted" in context):
        line = error.context_mark.line + 1
        mend = "look for a missing comma, or a bracket or quote that opens here and never closes"
    elif "cannot start any token" in problem:
        mend = "put quotes round the value"
    else:
        mend = "check the indentation, and that a space follows each key's colon"
    return InputError(f"this is not valid YAML or JSON ({problem}); {mend}", file, line)
