"""Tells a list of links from other text that has two words a line.

Only a file that does not name its columns `from` and `to` is judged, so that header is the mend
for a true list that is mistaken for one of these:

1. Text in which most rows are no two names and their figures, or in which names hold syntax.
2. A matrix, or an adjacency list, in which a row lists all of a router's neighbours.
3. A list under a line that counts its routers and links.
4. A table of something else: its two columns share no name, and hold different kinds of thing.
"""

import re
from collections.abc import Sequence

Rows = Sequence[list[str]]

_SYNTAX = re.compile(r"""[=<>{}\[\]"`;]|(?<!:):$|^[\W_]+$|--|^[$*]|\w\(\)""")
_KEY = re.compile(r"[\w.\"'-]+:(?: .*)?|-(?: .*)?")
_FIGURE = re.compile(
    r"[+-]?[.,]?\d.*|\{.*|(?:oc|stm|sts|ds|t|e)[- ]?\d+c?|none|null|nan|n/?a|-|", re.IGNORECASE
)
_PORT = re.compile(
    r"(?:eth|ens|enp|swp|port|gi|fa|te|hu|[a-z-]*ethernet|[a-z]*gige?) ?\d[\w/.:]*"
    r"|[a-z-]*\d+(?:/\d+)+(?:[.:]\d+)?",
    re.IGNORECASE,
)
_KINDS = {
    "dates or times": re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[/.]\d\d?[/.]\d{4}.*|\d\d?:\d\d:\d\d.*"),
    "whole numbers": re.compile(r"\d+(?:\.0+)?"),
    "figures": re.compile(r"[+-]?\d*[.,]?\d+(?:e[+-]?\d+)?%?", re.IGNORECASE),
    "addresses": re.compile(r"\d+(?:\.\d+){3}(?:/\d+)?|[0-9a-f]*(?::[0-9a-f]*){2,}"),
    "ports": _PORT,
}


def likely_kind(rows: Rows) -> str | None:
    """What these rows look like, if they are no list of links."""
    links = [row for row in rows if len(row) > 1]
    if _is_matrix(rows):
        return "a matrix"
    if _has_counts(rows):
        return "a simulator's list that starts with counts of its routers and links"
    if _is_adjacency_list(rows):
        return "an adjacency list"
    if odd := next((name for row in rows for name in row[:2] if _SYNTAX.search(name)), None):
        if sum(bool(_KEY.fullmatch(row[0])) for row in rows) * 2 > len(rows):
            return "YAML, or other keys with their values"
        return f"a program's own syntax ('{odd[:30]}' is no router's name)"
    linked = {name for row in links for name in row[:2]}
    lone = sum(len(row) == 1 and row[0] not in linked for row in rows)
    wordy = sum(not all(map(_FIGURE.fullmatch, row[2:])) for row in links)
    if lone > len(links) or wordy * 2 > len(links):
        return "prose, or a table of something other than links"
    return other_table(links)


def other_table(links: Rows) -> str | None:
    """What the first two columns hold, if that is not the two ends of links."""
    firsts, seconds = ({row[at] for row in links} for at in (0, 1))
    kinds = _kind(firsts), _kind(seconds)
    if "dates or times" in kinds:
        return "a log or a time series"
    if not firsts.isdisjoint(seconds):
        return None
    is_varied = len(links) > 1 and len(firsts) == len(links)
    if "figures" in kinds or (kinds[0] != kinds[1] and (is_varied or "ports" in kinds)):
        return f"a table of {' and '.join(dict.fromkeys(kinds))}"
    if len(links) > 2 and len(firsts) == len(seconds) == len(links):
        return "pairs that form no network, since no name is in two of them"
    return None


def _kind(names: set[str]) -> str:
    return next((kind for kind, form in _KINDS.items() if all(map(form.fullmatch, names))), "names")


def _is_matrix(rows: Rows) -> bool:
    size = len(rows)
    if size < 3:
        return False
    labels = [row[0] for row in rows[1:]]
    if size > 3 and labels in (rows[0][1:size], rows[0]) and max(map(len, rows[1:])) >= size:
        return True
    if any(len(row) != size for row in rows):
        return False
    if all(row[at] in ("0", "0.0", "-", "inf") for at, row in enumerate(rows)):
        return True
    is_binary = all(cell in ("0", "1") for row in rows for cell in row)
    return is_binary or (size > 3 and [list(row) for row in zip(*rows, strict=True)] == rows)


def _has_counts(rows: Rows) -> bool:
    first, *rest = rows
    if not rest or not all(cell.isdecimal() and len(cell) < 10 for cell in first):
        return False
    links = [row for row in rest if len(row) > 1]
    names = {name for row in links for name in row[:2]}
    if len(first) == 1:  # unless every router is declared on a line of its own
        return not names <= {row[0] for row in rows if len(row) == 1} or not names
    counts = list(map(int, first))
    if all(len(row) != len(first) for row in rest):
        for_links = [at for at, count in enumerate(counts) if len(links) in (count, 2 * count)]
        others = [counts[:at] + counts[at + 1 :] for at in for_links]
        return len(links) > 1 and (
            any(len(names) <= count < 2 * len(names) for each in others for count in each)
            or counts[0] + counts[1] == len(rest) > 3  # a row for each router, then for each link
        )
    if len(first) > 2 or len(links) < (3 if first[0] in names else 2):
        return False
    return counts[0] == len(names) and len(links) in (counts[1], 2 * counts[1])


def _is_adjacency_list(rows: Rows) -> bool:
    more = {cell for row in rows for cell in row[2:]}
    heads = {row[0].removesuffix(":") for row in rows}
    if not more or len(rows) < 2 or len(heads) < len(rows):
        return False
    if any(len(set(row)) < len(row) for row in rows):
        return False
    names = heads | {row[1] for row in rows if len(row) > 1}
    if not any(map(_FIGURE.fullmatch, more)):
        return not more.isdisjoint(names)
    if len({len(row) for row in rows}) == 1:
        arcs = {(row[0], cell) for row in rows for cell in row[1:]}
        return len(rows) > 3 and all((target, source) in arcs for source, target in arcs)
    everything = names | more
    is_numbered = everything <= set(map(str, range(len(everything) + 1)))
    return more <= names or is_numbered
