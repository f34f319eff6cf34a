"""The single failures of a network: each link, each shared-risk group and each router.

1. A link fails in both directions, and is named by the first. Parallel links fail one at a time.
2. What the scenario has left down or dead cannot fail again, and is left out.
3. A router dies without a goodbye, so only hellos reveal it. Without them, routers are left out.
"""

from collections.abc import Iterator

from msgspec import Struct

from routerd.errors import InputError, suggest
from routerd.lab.faults.network import ActualNetwork
from routerd.results.failures import Kind
from routerd.scenario.schema import Event, LinkRef, Scenario
from routerd.text import plural
from routerd.topology.numbering import Numbering

_KINDS: dict[str, Kind] = {"links": "link", "srlgs": "srlg", "routers": "router"}


class Failure(Struct, frozen=True):
    """One thing that fails, and the event that makes it so."""

    kind: Kind
    name: str
    event: Event


def choose_kinds(flag: str | None, scenario: Scenario, notes: list[str]) -> set[Kind]:
    """The kinds that `--fail` names, or else all that the scenario allows."""
    if not scenario.tunnels:
        raise InputError(
            "the scenario has no tunnels, so no failure could break one; add some, as with"
            " --set 'tunnels=[{mesh: all, bandwidth: 10Mbps}]'"
        )
    kinds = set(_KINDS.values() if flag is None else map(_kind, flag.split(",")))
    if "router" in kinds and scenario.adjacency.hello is None:
        cause = "with hello: off no neighbour would notice that a router has failed"
        if flag is not None:
            raise InputError(f"--fail routers: {cause}; add --set adjacency.hello=1s")
        kinds.remove("router")
        notes.append(f"routers were left out, since {cause}")
    if flag is not None and "srlg" in kinds and not _groups(Numbering(scenario.topology)):
        cause = "no link is in a shared-risk group"
        if len(kinds) == 1:
            raise InputError(
                f"--fail srlgs: {cause}; give links srlgs, or their table an SRLG column"
            )
        notes.append(f"{cause}, so none was failed")
    return kinds


def single_failures(
    kinds: set[Kind], network: ActualNetwork, at: int, notes: list[str]
) -> list[Failure]:
    """The failures of these kinds, in the order of the topology."""
    candidates = [each for each in _candidates(network, at) if each[0].kind in kinds]
    failures = [failure for failure, can_fail in candidates if can_fail]
    if not failures:
        raise InputError("nothing of those kinds is working, so nothing can fail; see --fail")
    if left_out := len(candidates) - len(failures):
        notes.append(f"left out {plural(left_out, 'failure')} of what the scenario leaves down")
    return failures


def _kind(word: str) -> Kind:
    name = word.strip().lower()
    if kind := _KINDS.get(name) or _KINDS.get(f"{name}s"):
        return kind
    hint = suggest(name, _KINDS) or f"; write any of {','.join(_KINDS)}"
    raise InputError(f"--fail: '{word}' is no kind of failure{hint}")


def _groups(numbering: Numbering) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for port in numbering.links:
        for group in port.srlgs:
            groups.setdefault(group, []).append(port.link)
    return groups


def _candidates(network: ActualNetwork, at: int) -> Iterator[tuple[Failure, bool]]:
    numbering, working = network.numbering, network.truth.working
    for port in numbering.links[::2]:
        ends = numbering.names[numbering.source[port.link]], port.neighbor_name
        ordinal = port.ordinal if len(numbering.between(*ends)) > 1 else None
        event = Event(at=at, link_down=LinkRef(*ends, ordinal))
        yield Failure("link", numbering.label(port.link), event), bool(working[port.link])
    for group, links in _groups(numbering).items():
        yield Failure("srlg", group, Event(at=at, srlg_down=group)), any(working[k] for k in links)
    for router, name in enumerate(numbering.names):
        yield Failure("router", name, Event(at=at, kill=name)), router not in network.dead
