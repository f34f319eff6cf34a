"""What holds for every call, scripted or recorded, and the ids of those that have none."""

import re
from collections.abc import Container, Iterable, Iterator
from itertools import count

from routerd.reading.reader import Reader, quoted
from routerd.reading.scalars import listed
from routerd.routing.algorithm import Options
from routerd.routing.catalog import ALGORITHMS, kind_of, name_of
from routerd.scenario.schema import CallStream, Scenario, ScriptedCall, Stream
from routerd.scenario.terms import Mistakes, TermChecker
from routerd.topology.model import Topology

_RANDOM_ID = re.compile(r"s(\d+)-\d+")


class CallChecker:
    """Checks calls against a network and an algorithm. One that could not be read is None."""

    def __init__(self, topology: Topology | None, routing: Options | None) -> None:
        self.terms = TermChecker(topology)
        self._routing = routing
        self.lans = {site.name for site in topology.routers if site.lan} if topology else set()

    def mistakes(self, call: ScriptedCall) -> Mistakes:
        """Of a scripted or recorded call, or of a tunnel."""
        if call.source == call.destination:
            yield "to", f"the call goes from {quoted(call.source)} to itself; name another router"
        if self.lans:
            yield from self.lan_mistakes("from", [call.source])
            yield from self.lan_mistakes("to", [call.destination])
        if not call.bandwidth:
            yield "bandwidth", "a call needs a bandwidth above 0"
        if call.burst or call.max_delay is not None or call.max_jitter is not None:
            yield from _bound_mistakes(call, self._routing)
        yield from self.terms.mistakes(call)

    def lan_mistakes(self, key: str, ends: Iterable[str]) -> Mistakes:
        """Of the routers at which traffic is to start or end."""
        if lan := next((end for end in ends if end in self.lans), None):
            yield key, f"{quoted(lan)} is a LAN, where no traffic starts or ends; name a router"

    def stream_mistakes(self, stream: CallStream) -> Mistakes:
        """Of what a stream asks for each of its calls."""
        yield from _bound_mistakes(stream, self._routing)
        yield from self.terms.mistakes(stream)


def _bound_mistakes(call: ScriptedCall | CallStream, routing: Options | None) -> Mistakes:
    """A guarantee that the algorithm would silently ignore is a mistake."""
    if routing is None or kind_of(routing).honours_bounds:
        return
    stated = {
        "max_delay": call.max_delay,
        "max_jitter": call.max_jitter,
        "burst": call.burst or None,
    }
    if keys := [key for key, value in stated.items() if value is not None]:
        able = [name for name, (_, kind) in ALGORITHMS.items() if kind.honours_bounds]
        yield (
            keys[0],
            f"{name_of(routing)} cannot honour {listed(keys)}; "
            f"set routing.algorithm to {listed(able, 'or')}, or remove the guarantee",
        )


def fresh_ids(prefix: str, taken: Container[str]) -> Iterator[str]:
    """Ids for calls that have none: the prefix and a count, without those that the user chose."""
    return (name for number in count(1) if (name := f"{prefix}-{number}") not in taken)


def random_stream_of(call: str, scenario: Scenario) -> str | None:
    """The stream that owns an id, if any. The calls of `traffic.0` are `s0-1`, `s0-2` and so on."""
    if found := _RANDOM_ID.fullmatch(call):
        for index, stream in enumerate(scenario.traffic):
            if found[1] == str(index) and isinstance(stream, Stream):
                return f"traffic.{index}"
    return None


def refuse_random_ids(scenario: Scenario, reader: Reader) -> None:
    """A scripted or recorded call must not take a random call's id."""
    for name, node in reader.call_ids.items():
        if stream := random_stream_of(name, scenario):
            cause = f"ids such as {quoted(name)} belong to the random calls of {stream}"
            reader.refuse(node, f"{cause}; choose another")
