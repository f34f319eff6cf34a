"""What holds for every call, scripted or recorded, and the ids of those that have none."""

import re
from collections.abc import Container, Iterator
from itertools import count

from routerd.reading.reader import Reader, quoted
from routerd.reading.scalars import listed
from routerd.routing.algorithm import Options
from routerd.routing.catalog import ALGORITHMS, kind_of, name_of
from routerd.scenario.schema import CallStream, Recording, Scenario, ScriptedCall

_RANDOM_ID = re.compile(r"s(\d+)-\d+")


def call_mistakes(call: ScriptedCall, routing: Options | None) -> Iterator[tuple[str, str]]:
    """Each key to blame, and the cause."""
    if call.source == call.destination:
        yield "to", f"the call goes from {quoted(call.source)} to itself; name another router"
    if not call.bandwidth:
        yield "bandwidth", "a call needs a bandwidth above 0"
    if call.burst or call.max_delay is not None or call.max_jitter is not None:
        yield from bound_mistakes(call, routing)


def bound_mistakes(
    call: ScriptedCall | CallStream, routing: Options | None
) -> Iterator[tuple[str, str]]:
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
            if found[1] == str(index) and type(stream) is not Recording:
                return f"traffic.{index}"
    return None


def refuse_random_ids(scenario: Scenario, reader: Reader) -> None:
    """A scripted or recorded call must not take a random call's id."""
    for name, node in reader.call_ids.items():
        if stream := random_stream_of(name, scenario):
            cause = f"ids such as {quoted(name)} belong to the random calls of {stream}"
            reader.refuse(node, f"{cause}; choose another")
