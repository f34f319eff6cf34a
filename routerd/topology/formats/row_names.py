"""The names at the ends of links in a table or a list, which naming a router creates.

1. A missing value such as `NaN` or `#N/A` is no router.
2. A remark on a row of its own, such as `Total: 3 links`, is no lone router.
3. `2` and `2.0` are one router: pandas and spreadsheets write a column with gaps as decimals.
"""

import re
from collections import Counter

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
    """Join `2.0` with `2`. Names that differ only in case stay apart, with a note."""
    whole = {id: found[1] for id in parsed.nodes if (found := WHOLE_DECIMAL.fullmatch(id))}
    if not parsed.nodes.keys().isdisjoint(whole.values()):
        parsed.count("name", "such as 2.0 taken as the whole number", len(whole))
        nodes, parsed.nodes = parsed.nodes, {}
        for id, node in nodes.items():
            node.id = whole.get(id, id)
            kept = parsed.nodes.setdefault(node.id, node)
            for field in node.__struct_fields__:
                if getattr(kept, field) is None:
                    setattr(kept, field, getattr(node, field))
        for edge in parsed.edges:
            edge.source, edge.target = (whole.get(end, end) for end in (edge.source, edge.target))
    spellings = Counter(id.casefold() for id in parsed.nodes if len(id) > 1)
    if twins := [id for id in parsed.nodes if spellings[id.casefold()] > 1]:
        first, second, *_ = (id for id in twins if id.casefold() == twins[0].casefold())
        parsed.notes.append(f"names such as '{first}' and '{second}' taken as different routers")
