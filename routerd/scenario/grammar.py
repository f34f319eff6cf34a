"""The syntaxes of a scenario. Those that follow from an annotation need no word here."""

from typing import Any

from msgspec import Struct, structs

from routerd.reading.compounds import Either, FixedList, Listing
from routerd.reading.grammar import QUANTITIES, Grammar
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, quoted
from routerd.reading.scalars import Choice, Flag, Text, is_off, word
from routerd.reading.syntax import Converted, Schema, Syntax
from routerd.router.policy import PluginTrigger
from routerd.routing.algorithm import Options
from routerd.scenario.distribution_syntax import DistributionSyntax
from routerd.scenario.plugins import TriggerSyntax
from routerd.scenario.priority_syntax import PrioritySyntax
from routerd.scenario.routing import RoutingSyntax
from routerd.scenario.schema import (
    Chaos,
    Expect,
    Impair,
    LinkRef,
    Priority,
    Resize,
    Scenario,
    ScriptedCall,
    Settings,
    TunnelFile,
    TunnelMesh,
)
from routerd.scenario.settings_syntax import SettingsSyntax
from routerd.scenario.sweep import Labels, Variants, VariedKeys
from routerd.topology.formats.native_syntax import DEMANDS, UNITS, TopologySyntax
from routerd.topology.model import LinkDefaults, Topology, Units
from routerd.units import Bandwidth, Duration
from routerd.wire.request import MAX_GROUP_NAME

FORMAT = 1
"""The newest version of the scenario format."""


class RecordedCall(ScriptedCall, frozen=True, kw_only=True):
    """A call of a recording that is written in the scenario itself."""

    at: Duration


class RecordedResize(Struct, frozen=True, kw_only=True):
    """A resize of a recording that is written in the scenario itself."""

    at: Duration
    id: str
    bandwidth: Bandwidth


class _CallId(Text):
    """An id that no other call of the scenario has."""

    def read(self, node: Node, reader: Reader) -> str:
        name = super().read(node, reader)
        if first := reader.call_ids.get(name):
            where = "" if first.line is None else f" on line {first.line}"
            where += "" if first.file in (None, node.file) else f" of {first.file}"
            cause = f"the call id {quoted(name)} is already used{where}; give each call its own"
            reader.refuse(node, cause)
        else:
            reader.call_ids[name] = node
        return name


class _RouterNames(Syntax):
    """`all`, which is None, or a list of routers."""

    wanted = "all, or a list of routers"

    def __init__(self, router: Syntax) -> None:
        self._names = Listing(router)

    def read(self, node: Node, reader: Reader) -> Any:
        means_all = word(node) == "all" and node.value not in (reader.routers or ())
        if node.value in (None, "all") or means_all:
            if node.value and "all" in (reader.routers or ()):
                reader.notes.append(
                    f"{node.key}: all means every router; for the router named all, write [all]"
                )
            return None
        if not (names := self._names.read(node, reader)):
            raise self.mismatch(node, reader)
        return names

    def write(self, value: tuple[str, ...]) -> object:
        return list(value)

    def schema(self, definitions: Schema) -> Schema:
        return {"anyOf": [{"const": "all"}, self._names.schema(definitions)]}


class _Switched(Syntax):
    """A block that may also be just `on`, for its defaults, or `off`, which is None."""

    def __init__(self, block: Syntax) -> None:
        self._block = block
        self.wanted = f"on, off or {block.wanted}"

    def read(self, node: Node, reader: Reader) -> Any:
        if is_off(node):
            return None
        if Flag().fit(node):
            node = node.holding({})
        if not isinstance(node.value, dict) and not node.is_blank:
            raise self.mismatch(node, reader)
        return self._block.read(node, reader)

    def write(self, value: Any) -> object:
        return self._block.write(value)

    def schema(self, definitions: Schema) -> Schema:
        return {"anyOf": [{"enum": ["on", "off", True, False]}, self._block.schema(definitions)]}


def _link_as_list(link: LinkRef) -> tuple[object, ...]:
    return tuple(part for part in structs.astuple(link) if part is not None)


def _timed(recorded: RecordedCall) -> tuple[int, ScriptedCall]:
    values = structs.asdict(recorded)
    return values.pop("at"), ScriptedCall(**values)


def _recorded(timed: tuple[int, ScriptedCall]) -> RecordedCall:
    return RecordedCall(at=timed[0], **structs.asdict(timed[1]))


def _timed_resize(recorded: RecordedResize) -> tuple[int, Resize]:
    return recorded.at, Resize(call=recorded.id, bandwidth=recorded.bandwidth)


def _recorded_resize(timed: tuple[int, Resize]) -> RecordedResize:
    return RecordedResize(at=timed[0], id=timed[1].call, bandwidth=timed[1].bandwidth)


GRAMMAR = Grammar(terse={ScriptedCall, RecordedCall, Expect, Impair})
FILE = Text("a CSV file", longest=4096)
CALL_ID = _CallId("a call id")
ROUTER = GRAMMAR.special["router"]

_LINK = FixedList(
    [ROUTER, ROUTER, GRAMMAR.special["count"]], "a link such as [A, B] or [A, B, 2]", 2
)
GRAMMAR.special |= {
    "call id": CALL_ID,
    "file": FILE,
    "group": Text("a name", longest=MAX_GROUP_NAME),
    "mesh": Either(Choice(["all", "demands"]), Listing(ROUTER)),
    Priority: PrioritySyntax(),
    "routers": _RouterNames(ROUTER),
    "pairs": Either(Text("demands or a CSV file", longest=4096), DEMANDS),
    "varied keys": VariedKeys(),
    "variants": Variants(),
    "labels": Labels(),
    LinkRef: Converted(_LINK, lambda parts: LinkRef(*parts), _link_as_list),
    Options: RoutingSyntax(),
    PluginTrigger: TriggerSyntax(),
    Settings: SettingsSyntax(GRAMMAR.struct(Settings)),
    Topology: TopologySyntax(LinkDefaults()),
    Units: UNITS,
}
for _name in ("bandwidth", "duration", "size"):
    GRAMMAR.special[f"random {_name}"] = DistributionSyntax(QUANTITIES[_name])

INLINE_CALLS = Listing(Converted(GRAMMAR.struct(RecordedCall), _timed, _recorded))
GRAMMAR.special["recorded calls"] = Either(FILE, INLINE_CALLS)

_INLINE_RESIZES = Listing(
    Converted(GRAMMAR.struct(RecordedResize), _timed_resize, _recorded_resize)
)
GRAMMAR.special["recorded resizes"] = Either(FILE, _INLINE_RESIZES)

TUNNEL = GRAMMAR.syntax(ScriptedCall | TunnelFile | TunnelMesh)
GRAMMAR.special["tunnels"] = Listing(TUNNEL)

GRAMMAR.special["chaos"] = _Switched(GRAMMAR.struct(Chaos))

SCENARIO = GRAMMAR.struct(Scenario)
