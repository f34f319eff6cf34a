"""The names at the ends of links in a table or a list, which naming a router creates.

1. A missing value such as `NaN` or `#N/A` is no router.
2. A remark on a row of its own, such as `Total: 3 links`, is no lone router.
3. `2` and `2.0` are one router: pandas and spreadsheets write a column with gaps as decimals.
4. So are the two ways in which Unicode spells `Köln`.
"""

import re
from unicodedata import normalize

from routerd.topology.parsed import ParsedFile

MISSING = re.compile(r"nan|NaN|<NA>|[nN]/[aA]|null|NULL|#N/A|#[A-Z/0]+[!?]|[-?]+")
WHOLE_DECIMAL = re.compile(r"(\d+)\.0+")

_REMARK = re.compile(
    r"(?:grand |sub)?totals?\b.*|end|eof|(?:notes?|generated|exported|printed|updated|page) .*"
    r"|.*:(?: .*)?|.* .*[.!]|(?:\S+ ){4}.*|.*\b(?:links|edges|circuits|rows?|records)\b.*|[\W_]+",
    re.IGNORECASE,
)


def check_end(name: str) -> None:
    """Refuse what cannot be the router at a link's end."""
    if not name:
        raise ValueError("a link needs a router at each end")
    if MISSING.fullmatch(name):
        raise ValueError(f"a link needs a router at each end, and '{name}' is a missing value")


def add_lone_router(parsed: ParsedFile, name: str, line: int) -> None:
    """Add the router that a row names and says nothing of, unless the row is a remark."""
    if name not in parsed.nodes and (_REMARK.fullmatch(name) or MISSING.fullmatch(name)):
        parsed.count("row", "of text left out", line=line)
    else:
        parsed.mention(name)
        parsed.count("row", "with one name taken as a lone router", line=line)


def merge_spellings(parsed: ParsedFile) -> None:
    """Join the routers whose names are two spellings of one."""
    same = {id: found[1] for id in parsed.nodes if (found := WHOLE_DECIMAL.fullmatch(id))}
    if parsed.nodes.keys().isdisjoint(same.values()):
        same = {}
    parsed.count("name", "such as 2.0 taken as the whole number", len(same))
    first_forms: dict[str, str] = {}
    for id in parsed.nodes:
        if (first := first_forms.setdefault(normalize("NFC", id), id)) != id:
            same[id] = first
    if same:
        _rename(parsed, same)
    note_near_names(parsed)


def note_near_names(parsed: ParsedFile) -> None:
    """Names that differ only in case, in width or by a full stop stay apart, with a note."""
    seen: dict[str, str] = {}
    for id in (id for id in parsed.nodes if len(id) > 1):
        if (first := seen.setdefault(normalize("NFKC", id).casefold().rstrip("."), id)) != id:
            parsed.notes.append(f"names such as '{first}' and '{id}' taken as different routers")
            return


def _rename(parsed: ParsedFile, names: dict[str, str]) -> None:
    nodes, parsed.nodes = parsed.nodes, {}
    for id, node in nodes.items():
        node.id = names.get(id, id)
        kept = parsed.nodes.setdefault(node.id, node)
        for field in node.__struct_fields__:
            if getattr(kept, field) is None:
                setattr(kept, field, getattr(node, field))
    for edge in parsed.edges:
        edge.source, edge.target = (names.get(end, end) for end in (edge.source, edge.target))
