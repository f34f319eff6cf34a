"""The columns in which a table of calls or tunnels states their terms.

A table of tunnels takes the many headings of routers' exports, and a column that seems to state a
term is read or refused. A recording takes fewer, since its `setup` or `path` may be anything.
"""

import re
from collections.abc import Collection

from routerd.errors import InputError
from routerd.reading.reader import quoted
from routerd.reading.table import Column, Table
from routerd.scenario.schema import ScriptedCall
from routerd.scenario.tables.cells import NO_VALUE, OFF
from routerd.scenario.terms import COLOR_KEYS
from routerd.topology.groups import groups_cell


def _of_colors(*rules: str) -> tuple[str, ...]:
    nouns = ("color", "colour", "admin group", "administrative group", "group", "affinity")
    nouns_too = (*nouns, *(f"{noun}s" for noun in nouns), "affinities")
    forms = ("{0} {1}", "{1} {0}")
    return *rules, *(f.format(rule, noun) for rule in rules for noun in nouns_too for f in forms)


def _of_priority(*words: str) -> tuple[str, ...]:
    forms = ("{0} {1}", "{1} {0}")
    return tuple(f.format(w, p) for w in words for p in ("priority", "prio", "pri") for f in forms)


_HEADINGS = {  # those of every table, then those of tunnels alone
    "priority": (
        _of_priority("setup", "setup/hold"),
        ("prio", "pri", "priorities", "setup", "setup/hold", "s/h", "lsp priority", "te priority"),
    ),
    "hold_priority": (_of_priority("hold", "holding", "reservation"), ("hold", "holding")),
    "exclude": (_of_colors("exclude", "exclude any")[1:], ("excluded", "excl")),
    "include_any": (_of_colors("include any"), _of_colors("include")),
    "include_all": (_of_colors("include all"), ()),
    "protect": (
        (),
        (
            *("protection", "protected", "protection type", "path protection", "path protect"),
            *("standby", "hot standby", "standby path", "secondary standby", "standby secondary"),
        ),
    ),
    "route": (("explicit route", "explicit path"), ("path", "ero", "explicit hops", "path hops")),
}
_AFFINITY = Column("affinity", (*_of_colors("")[1:], "affinity value/mask"), False, text=True)

TUNNEL_TERM_COLUMNS = (
    *(Column(name, (*a, *b), required=False, text=True) for name, (a, b) in _HEADINGS.items()),
    _AFFINITY,
)

_SEEMS_A_TERM = {
    "a priority": (
        r"prio(?!r\b)|\bpri\b|preempt|\b(?:set ?up|hold)\b(?! ?(?:time|down|delay))",
        "priority or hold_priority",
    ),
    "colors": (
        r"colou?r|affinit|admin\w* ?gr|exclu|\bincl|resource|attribute|\bmask|constrain",
        "exclude, include_any or include_all",
    ),
    "protection": (
        r"protect|stand ?by|secondary|backup|\bfrr\b|fast ?re|bypass|disjoint|divers",
        "protect",
    ),
    "a route": (r"explicit|\bero\b|strict|loose|\bvia\b", "route"),
}


def term_columns() -> tuple[Column, ...]:
    """The columns of a recording, and of a table that routerd writes."""
    return tuple(Column(n, names, required=False, text=True) for n, (names, _) in _HEADINGS.items())


def refuse_unread_terms(table: Table) -> None:
    """A column that is left out must not hold what would change a tunnel's route or fate."""
    for name in ("priority", "hold_priority"):
        if re.search(r"(?i)hold|setup|^h\b", table.units.get(name, "")):
            table.ignored.append(table.header[table.positions[name]])
    for heading in table.ignored:
        words = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", heading).lower()
        for term, (sign, columns) in _SEEMS_A_TERM.items():
            is_used = re.search(sign, words) and not heading.startswith("#")
            if is_used and any(cell.lower() not in OFF for cell in table.cells_under(heading)):
                cause = f"the column {quoted(heading)} seems to state {term}, and is not understood"
                mend = f"head it {columns}, or put # before its heading to leave it out"
                raise InputError(f"{cause}; {mend}", table.file, table.header_line)


def leave_out_other_meanings(table: Table, routers: Collection[str]) -> None:
    """In a recording, a `priority` with no digit or a `route` with no router is something else."""
    for name, signs in (("priority", "0123456789"), ("route", routers)):
        if name in table.positions:
            heading = table.header[table.positions[name]]
            cells = set(table.cells_under(heading)) - {""}
            if cells and not any(sign in cell for cell in cells for sign in signs):
                del table.positions[name]
                table.ignored.append(heading)


def term_cells(call: ScriptedCall) -> tuple[object, ...]:
    """A call's terms, in the order of the columns."""
    colors = (groups_cell(names) if (names := getattr(call, key)) else "" for key in COLOR_KEYS)
    return call.priority.setup, call.priority.hold, *colors, call.protect, " > ".join(call.route)


def fits_cells(call: ScriptedCall) -> bool:
    """Whether `term_cells` would read back as the same terms."""
    colors = (color for key in COLOR_KEYS for color in getattr(call, key))
    return not any(color.lower() in NO_VALUE for color in colors) and all(
        name.isprintable() and ">" not in name and name == name.strip() for name in call.route
    )
