"""FRR's `show isis database detail`.

1. Each level ends with a count of its link-state packets (LSPs), which shows whether it is whole.
2. Of the versions of an LSP the newest counts, and one with no holdtime left has been purged.
3. A pseudonode's LSP says which routers are on a LAN.
4. Neighbours in the old, narrow style count only for a router that has none in the wide style.
"""

import re
from collections import Counter

from msgspec import Struct, field

from routerd.topology.formats.dumps import terminal
from routerd.topology.formats.dumps.database import Direction, TeDatabase
from routerd.topology.formats.dumps.isis_systems import SYSTEM_ID, Lsp, System, identify
from routerd.topology.formats.dumps.link_lines import LinkLines, unreadable
from routerd.topology.limits import check_size
from routerd.topology.parsed import ParsedFile

COMMAND = "show isis database detail"

_AREA = re.compile(r"Area (\S+):")
_LEVEL = re.compile(r"IS-IS (Level-\d) link-state database:")
_LSP = re.compile(
    r"(\S+)\.([0-9a-f]{2})-([0-9a-f]{2}) ?\*? \d+ 0x([0-9a-f]{8}) 0x\w{4} (\(?\d+\)?) (\S+)"
)
_COUNT = re.compile(r"(\d{1,9}) LSPs")
_NEIGHBOUR = re.compile(rf"({SYSTEM_ID})\.([0-9a-f]{{2}}) \(Metric: (\d{{1,10}})\)")
_HOSTNAME = re.compile(rf"[12*] ({SYSTEM_ID}) (\S+)")
_OF_THE_ROUTER = re.compile(
    r".*reachability|ipv\d interface address|global ipv6 .*|hostname|.*router (?:id|capability)"
    r"|area address|protocols supported|mt router info|authentication|srv6 locator"
)


class _Level(Struct):
    """One printing of one level's database."""

    name: str
    systems: list[System] = field(default_factory=list)
    stated: int | None = None
    """The count at its end."""

    @property
    def found(self) -> int:
        return sum(len(system.lsps) for system in self.systems)


class _Reader:
    """Gathers the levels, line by line."""

    def __init__(self, parsed: ParsedFile) -> None:
        self.levels: list[_Level] = []
        self.hostnames: dict[str, str] = {}
        self._parsed = parsed
        self._area = ""
        self._level: _Level | None = None
        self._lsp: Lsp | None = None
        self._link: LinkLines | None = None
        self._is_for_rsvp = True
        self._directions = 0

    def read(self, number: int, line: str) -> None:
        if found := _LSP.fullmatch(line):
            self._start_lsp(found)
        elif (found := _COUNT.fullmatch(line)) and self._level:
            self._level.stated = int(found[1])
            self._end_link()
            self.end_level()
        elif found := _LEVEL.fullmatch(line):
            self._start_level(found[1])
        elif (found := _AREA.fullmatch(line)) or line == terminal.PROMPT:
            self._area = found[1] if found else self._area
            self.end_level()
        elif found := _HOSTNAME.fullmatch(line):
            self.hostnames[found[1]] = found[2]
        elif self._level and self._lsp:
            self._read_contents(number, line, self._level, self._lsp)

    def end_level(self) -> None:
        """A link that is still open has lost its end."""
        self._end_link(is_cut=True)
        self._level = self._lsp = None

    def _start_level(self, name: str) -> _Level:
        self.end_level()
        self._level = _Level(f"{self._area} {name}")
        self.levels.append(self._level)
        return self._level

    def _start_lsp(self, heading: re.Match[str]) -> None:
        self._end_link()
        label, node, fragment, sequence, holdtime, flags = heading.groups()
        systems = (self._level or self._start_level("")).systems
        last = systems[-1].lsps[-1] if systems and systems[-1].label == label else None
        if last is None or (node, fragment) <= (last.node, last.fragment):
            systems.append(System(label))
            check_size(routers=len(systems))
        is_purged = holdtime == "0" or holdtime.startswith("(")
        self._lsp = Lsp(node, fragment, int(sequence, 16), is_purged, flags.endswith("/1"))
        systems[-1].lsps.append(self._lsp)

    def _read_contents(self, number: int, line: str, level: _Level, lsp: Lsp) -> None:
        key, value = terminal.split(line)
        if _OF_THE_ROUTER.fullmatch(key):
            self._end_link()
        if key == "hostname":
            level.systems[-1].hostname = level.systems[-1].hostname or value
        elif key in ("extended reachability", "is reachability"):
            if not (found := _NEIGHBOUR.fullmatch(value)):
                raise unreadable(line, ValueError())
            direction = Direction(area=level.name, line=number, igp_metric=int(found[3]))
            direction.to_lan = found[2] != "00"
            direction.target = f"{found[1]}.{found[2]}" if direction.to_lan else found[1]
            if key == "is reachability":
                lsp.narrow.append(direction)
            else:
                self._link, self._is_for_rsvp = LinkLines(direction), True
            self._directions += 1
            check_size(links=self._directions // 8)  # each way, at two levels, in two styles
        elif key in ("application specific link attributes", "standard applications"):
            self._is_for_rsvp = "RSVP-TE" in value
        elif self._link and self._is_for_rsvp:
            self._link.read(line)

    def _end_link(self, is_cut: bool = False) -> None:
        link, self._link = self._link, None
        if not (link and self._lsp):
            return
        if is_cut or link.has_repeats:
            self._parsed.count("direction", "cut short left out", line=link.direction.line)
            return
        self._lsp.wide.append(link.direction)
        for remark in dict.fromkeys(link.remarks):
            self._parsed.count("direction", remark)


def read(text: str, parsed: ParsedFile) -> TeDatabase:
    """The database, which is empty if no LSP shows its contents."""
    reader = _Reader(parsed)
    for number, line in terminal.lines(text):
        with parsed.at(number):
            reader.read(number, line)
    reader.end_level()
    levels = [level for level in reader.levels if any(s.neighbours(True) for s in level.systems)]
    for level in reader.levels:
        if level.stated is None:
            parsed.notes.append("the dump is cut short or partial: a level lacks its count of LSPs")
        elif level.stated != level.found:
            counts = f"a level counts {level.stated:,} LSPs, but shows {level.found:,}"
            parsed.notes.append(f"the dump is partial: {counts}")
    if len(reader.levels) == 1 and reader.levels[0].name.endswith("1"):
        parsed.notes.append("only level 1 is in the dump, so it may be partial")
    for level in levels:
        identify(level.systems, reader.hostnames, level.stated == level.found)
    _name_the_rest(levels, parsed)
    return _database(levels, reader.hostnames, parsed)


def _name_the_rest(levels: list[_Level], parsed: ParsedFile) -> None:
    """A router whose id was not found has that of its name at another level, or a stand-in."""
    known = {(s.name, s.id) for level in levels for s in level.systems if s.id}
    uses = Counter(name for name, _ in known)
    ids = {name: id for name, id in known if uses[name] == 1}
    unknown = set()
    for level in levels:
        taken = {system.id for system in level.systems}
        namesakes: Counter[str] = Counter()
        for system in (system for system in level.systems if not system.id):
            namesakes[system.name] += 1
            system.id = ids.get(system.name)
            if system.id is None or system.id in taken:
                system.id = f"{system.name} {namesakes[system.name]}"
                unknown |= {system.id} if system.is_live else set()
            taken.add(system.id)
    hint = "whose system id is unknown (paste `show isis hostname` too)"
    parsed.count("router", hint, len(unknown))


def _database(levels: list[_Level], hostnames: dict[str, str], parsed: ParsedFile) -> TeDatabase:
    newest: dict[tuple[str, str, str, str], tuple[System, Lsp]] = {}
    for level in levels:
        for system in level.systems:
            for lsp in system.lsps:
                key = level.name, str(system.id), lsp.node, lsp.fragment
                held = newest.setdefault(key, (system, lsp))[1]
                if (lsp.sequence, lsp.is_purged) > (held.sequence, held.is_purged):
                    newest[key] = system, lsp
    live = {key: each for key, each in newest.items() if not each[1].is_purged}
    parsed.count("purged LSP", "left out", len(newest) - len(live))
    is_wide = {key[:3] for key, (_, lsp) in live.items() if lsp.wide}
    purged = {key[1] for key in newest.keys() - live.keys()}
    database = TeDatabase(names=dict(hostnames), withdrawing=purged)
    for (level_name, id, node, _), (system, lsp) in live.items():
        neighbours = lsp.wide if (level_name, id, node) in is_wide else lsp.narrow
        if node == "00":
            database.routers[id] = system.name
            database.directions += neighbours
        else:
            database.names[f"{id}.{node}"] = f"{system.name}.{node}"
            database.members.setdefault(f"{id}.{node}", set()).update(d.target for d in neighbours)
        for direction in neighbours:
            direction.source = id
    if not all(re.fullmatch(SYSTEM_ID, id) for id in database.routers):
        described = database.routers.keys()  # any other member may be a router with a stand-in
        database.members = {lan: ids for lan, ids in database.members.items() if ids <= described}
    overloaded = {key[1] for key, (_, lsp) in live.items() if lsp.is_overloaded}
    parsed.count("router", "with the overload bit set taken as any other", len(overloaded))
    return database
