"""The foreign formats, and how a file's format is told: by its content, and else by its ending."""

import re
from collections.abc import Callable
from pathlib import Path

from msgspec import Struct

from routerd.errors import InputError
from routerd.topology.formats import (
    brite,
    containerlab,
    gml,
    graphml,
    link_table,
    markup,
    node_link,
    pyntm,
    repetita,
    rocketfuel,
    sndlib,
    unread,
)
from routerd.topology.formats.dumps import printed
from routerd.topology.parsed import ParsedFile


class Format(Struct, frozen=True):
    """How to recognise a format's text, how to read it, and the endings that only it has."""

    recognises: Callable[[str], bool]
    read: Callable[[str, ParsedFile], None]
    endings: tuple[str, ...] = ()


FORMATS = (
    Format(graphml.recognises, graphml.read, (".graphml",)),
    Format(gml.recognises, gml.read, (".gml",)),
    Format(node_link.recognises, node_link.read),
    Format(sndlib.recognises_text, sndlib.read_text),
    Format(sndlib.recognises_xml, sndlib.read_xml),
    Format(pyntm.recognises, pyntm.read),
    Format(repetita.recognises, repetita.read),
    Format(brite.recognises, brite.read, (".brite",)),
    Format(rocketfuel.recognises_links, rocketfuel.read_links, (".intra",)),
    Format(rocketfuel.recognises_map, rocketfuel.read_map, (".cch",)),
    Format(containerlab.recognises, containerlab.read, (".clab.yml", ".clab.yaml")),
    Format(printed.recognises, printed.read),
)

_OUR_KEYS = re.compile(r"""^[ {]*["']?(?:topology|links|routers)["']? *:""", re.MULTILINE)
_OUR_ENDINGS = (".yaml", ".yml", ".json")
_TABLE_ENDINGS = (".csv", ".tsv")
_DOT = re.compile(r"^\s*(?:strict )?(?:di)?graph\b[^\n{]*\s*\{", re.MULTILINE)


def reader_of(text: str, file: Path) -> Callable[[str, ParsedFile], None] | None:
    """The reader for a foreign file; None for a file in our own format."""
    name = file.name.lower()
    for format in FORMATS:
        if format.recognises(text):
            return format.read
    if name.endswith(_TABLE_ENDINGS) and not re.match(r"\s*(?:<[?!a-z]|[\[{]\s*[\[{\"])", text):
        return link_table.read
    unread.refuse_other_document(text, file)
    if _OUR_KEYS.search(text) and not name.endswith((".clab.yml", ".clab.yaml")):
        return None
    if tag := markup.root_tag(text):
        if "<!ENTITY" in text:  # a DOCTYPE may have any name; the parser names the limit
            return graphml.read
        cause = f"this XML is <{tag[:40]}>, but routerd reads only GraphML and SNDlib's"
        raise InputError(cause, file)
    if _DOT.search(text, 0, 2_000):
        raise InputError("routerd writes DOT but does not read it; convert it with gv2gml", file)
    for format in FORMATS:
        if name.endswith(format.endings):
            return format.read
    if not name.endswith(_OUR_ENDINGS) and not re.match(r"\s*[\[{]", text):
        return link_table.read
    unread.refuse_unknown_document(text, file)
    return None
