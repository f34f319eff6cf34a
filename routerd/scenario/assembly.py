"""Makes a Scenario of a document, part by part.

Reading goes on past a mistake, so that all are reported at once. A check is skipped when a value
that it rests on could not be read: one mistake gives one message.
"""

from contextlib import suppress
from typing import Any

from msgspec import structs

from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, UnreadableError
from routerd.routing.catalog import DEFAULT, OPTIONS
from routerd.scenario.calls import CallChecker, fresh_ids, refuse_random_ids
from routerd.scenario.chaos import chaos_mistakes
from routerd.scenario.event_list import EventList
from routerd.scenario.events import EventReader
from routerd.scenario.grammar import SCENARIO
from routerd.scenario.policies import contradictions
from routerd.scenario.schema import Scenario
from routerd.scenario.surprises import surprises
from routerd.scenario.traffic import TrafficReader
from routerd.scenario.tunnels import TunnelReader
from routerd.topology.formats.native import read_in_scenario
from routerd.topology.load import load_topology
from routerd.topology.model import LinkDefaults, Topology

_READ_APART = ("topology", "tunnels", "traffic", "events")
"""These are checked against the other keys, and item by item."""


def assemble(name: str, document: Node, reader: Reader) -> Scenario:
    """The scenario, which is only of use if the reader has refused nothing."""
    entries = {"routing": Node({}), "traffic": Node([]), "events": Node([])} | document.entries
    document = document.holding(entries)
    SCENARIO.check_keys(document, reader)
    settings = SCENARIO.read_fields(document, reader, skip=_READ_APART)
    topology = _read_topology(document, reader)
    routing = settings.get("routing")
    scenario = _with_defaults(name, settings, topology, document)

    checker = CallChecker(topology, routing)
    tunnels = TunnelReader(reader, topology, checker, scenario.units).read(
        entries.get("tunnels", Node([]))
    )
    events = EventReader(topology, routing, hellos=scenario.adjacency.hello is not None)
    timeline = EventList(entries["events"], events, reader)
    unread = entries.keys() - settings.keys()
    has_end = scenario.duration is not None or "duration" in unread or bool(timeline)
    streams = TrafficReader(reader, topology, checker, scenario.units, scenario.duration, has_end)
    traffic = streams.read(entries["traffic"])
    scenario = structs.replace(
        scenario,
        notes=(*scenario.topology.notes, *reader.notes),
        tunnels=tunnels,
        traffic=traffic,
        events=timeline.events(fresh_ids("call", reader.call_ids)),
    )

    reader.refuse_all(contradictions(scenario, document))
    reader.refuse_all(timeline.mistakes(scenario))
    if "duration" not in unread:
        reader.refuse_all(chaos_mistakes(scenario, document.at("chaos")))
    refuse_random_ids(scenario, reader)
    return structs.replace(scenario, notes=(*scenario.notes, *surprises(scenario)))


def _read_topology(document: Node, reader: Reader) -> Topology | None:
    if "topology" in document.entries:
        with suppress(UnreadableError):
            return read_in_scenario(document, reader, LinkDefaults(), load_topology)
    return None


def _with_defaults(
    name: str, settings: dict[str, Any], topology: Topology | None, document: Node
) -> Scenario:
    settings = {"routing": OPTIONS[DEFAULT]()} | settings
    scenario = Scenario(name=name, topology=topology or Topology((), ()), **settings)
    if "attempts" in document.at("signalling").entries:
        return scenario
    signalling = structs.replace(scenario.signalling, attempts=scenario.routing.default_attempts)
    return structs.replace(scenario, signalling=signalling)
