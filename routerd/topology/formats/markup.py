"""XML, one record at a time, with line numbers. No entity is expanded and nothing is fetched."""

import re
from collections.abc import Callable, Collection, Iterator
from xml.parsers import expat

from routerd.errors import InputError
from routerd.reading.nodes import MAX_NESTING
from routerd.topology.limits import MAX_RECORD_PARTS

_DECLARATION = re.compile(r"\A(\s*)<\?xml[^>\n]*>")
_PROLOGUE = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE\s+)*+<?(?:[\w.-]+:)?([\w.-]*)", re.S)


class Element:
    """A tag without its namespace prefix, and what stands in it."""

    __slots__ = ("attributes", "children", "line", "parent", "pieces", "tag")

    def __init__(
        self, tag: str, attributes: dict[str, str], line: int, parent: "Element | None"
    ) -> None:
        self.tag = tag
        self.attributes = attributes
        self.line = line
        self.parent = parent
        self.children: list[Element] = []
        self.pieces: list[str] = []

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def require(self, attribute: str) -> str:
        if attribute not in self.attributes:
            raise ValueError(f"this <{self.tag}> has no {attribute}")
        return self.attributes[attribute]

    def all(self, tag: str) -> Iterator["Element"]:
        """Each element with this tag, at any depth below."""
        for child in self.children:
            if child.tag == tag:
                yield child
            if child.children:
                yield from child.all(tag)

    def text_of(self, tag: str) -> str:
        """The text of the first element below that has this tag, or ""."""
        return next((element.text for element in self.all(tag)), "")


def root_tag(text: str) -> str | None:
    """The outermost tag, or None if the text is not XML."""
    found = _PROLOGUE.match(text)
    return found[1] if found and "<" in found[0] else None


def parse(
    text: str, file: object, records: Collection[str], take: Callable[[Element], None]
) -> None:
    """Hand each element with one of these tags to `take`, once it is whole, and then drop it."""
    _Parser(file, records, take).parse(text)


class _Parser:
    def __init__(
        self, file: object, records: Collection[str], take: Callable[[Element], None]
    ) -> None:
        self._file = file
        self._records = records
        self._take = take
        self._open: list[Element] = []
        self._parts = 0
        self._expat = expat.ParserCreate()
        self._expat.buffer_text = True
        self._expat.StartDoctypeDeclHandler = self._doctype
        self._expat.SkippedEntityHandler = self._unknown_entity
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._characters

    def parse(self, text: str) -> None:
        try:  # the declaration may name an encoding that the text no longer has
            self._expat.Parse(_DECLARATION.sub(r"\1", text), True)
        except expat.ExpatError as error:
            cause = f"this is not well-formed XML: {expat.ErrorString(error.code)}"
            raise InputError(cause, self._file, error.lineno) from None

    def _refusal(self, cause: str) -> InputError:
        return InputError(cause, self._file, self._expat.CurrentLineNumber)

    def _doctype(self, _name: str, _system: object, _public: object, declares: int) -> None:
        if declares:
            raise self._refusal("the limit on XML entity declarations is 0; remove the DOCTYPE")

    def _unknown_entity(self, name: str, _is_parameter: int) -> None:
        raise self._refusal(f"the entity &{name}; is defined outside the file; write its text")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) == MAX_NESTING:
            raise self._refusal(f"the XML is nested past the limit of {MAX_NESTING} levels")
        self._parts += 1
        if self._parts > MAX_RECORD_PARTS:
            raise self._refusal(f"a record is over the limit of {MAX_RECORD_PARTS:,} elements")
        parent = self._open[-1] if self._open else None
        line = self._expat.CurrentLineNumber
        self._open.append(Element(name.rpartition(":")[2], attributes, line, parent))

    def _characters(self, text: str) -> None:
        element = self._open[-1]
        if element.pieces or not text.isspace():
            element.pieces.append(text)

    def _end(self, _name: str) -> None:
        element = self._open.pop()
        if element.tag in self._records:
            self._parts = 0
            self._take(element)
        elif self._open:
            self._open[-1].children.append(element)
