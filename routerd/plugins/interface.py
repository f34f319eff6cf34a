"""What a plug-in subclasses, and what it is handed. All of it is public.

Amounts are bit/s and seconds.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from os import PathLike
from random import Random
from typing import TYPE_CHECKING, ClassVar, Protocol

from msgspec import Struct

if TYPE_CHECKING:
    from networkx import MultiDiGraph


class Link(Protocol):
    """One direction of a link, as a router believes it to be at the moment of reading."""

    @property
    def name(self) -> str:
        """As logs name it: `A->B`, and `A->B#2` for a second one beside it."""

    @property
    def source(self) -> str:
        """The router that it leaves."""

    @property
    def target(self) -> str:
        """The router that it leads to."""

    @property
    def capacity(self) -> int:
        """Its speed."""

    @property
    def available(self) -> int:
        """What the call could reserve on it."""

    @property
    def age(self) -> float:
        """How long ago this router last heard of it; 0 for its own."""

    @property
    def delay(self) -> float:
        """How long a message takes to cross it."""

    @property
    def metric(self) -> float:
        """The cost that the topology gives it."""

    @property
    def colors(self) -> tuple[str, ...]:
        """Its administrative groups."""

    @property
    def srlgs(self) -> tuple[str, ...]:
        """Its shared-risk groups."""


class Call(Struct, frozen=True, gc=False):
    """One attempt of one call. Attempts count from 1, and priority 0 is the strongest."""

    id: str
    source: str
    destination: str
    bandwidth: int
    priority: int
    attempt: int


class View(Protocol):
    """What a router believes, less the links that are down or that the call may not use."""

    @property
    def source(self) -> str:
        """This router."""

    @property
    def now(self) -> float:
        """The scenario's time."""

    @property
    def routers(self) -> Sequence[str]:
        """Every router that this one has heard of, and itself."""

    @property
    def links(self) -> Sequence[Link]:
        """Every link that a route may use, whether or not the call fits it."""

    @property
    def random(self) -> Random:
        """This router's own stream of random numbers, which follows from the seed."""

    def links_from(self, router: str) -> Sequence[Link]:
        """Those of `links` that leave this router."""

    def to_networkx(self) -> "MultiDiGraph[str]":
        """A new graph. An edge has the link's name as its key, its attributes, and `link`."""

    def shortest_route(self, call: Call, cost: Callable[[Link], float | None]) -> list[Link] | None:
        """The cheapest route, if there is one. A link that costs None is left out.

        Of routes that tie, it is the one with the fewest hops, then the least full.
        """


class TriggerLink(Struct, frozen=True, gc=False):
    """One of a router's own links. It was `age` ago that it `advertised` that much as free."""

    name: str
    capacity: int
    available: int
    advertised: int
    age: float


class Algorithm(ABC):
    """Chooses routes. Each router has an instance, whose annotated attributes a scenario sets."""

    name: ClassVar[str]
    """What a scenario writes after `algorithm:`."""

    @abstractmethod
    def route(self, view: View, call: Call) -> Sequence[Link] | Sequence[str] | None:
        """The links or the routers from the call's source to its destination, or None."""

    def precompute(self, view: View) -> None:
        """If defined, it is called every `routing.period`, and after a topology change."""
        return

    def on_result(self, call: Call, route: list[Link], refused: Link | None) -> None:
        """If defined, it is called when an attempt ends, with the link that refused it, if any."""
        return


class Trigger(ABC):
    """Says which changes are advertised. Each router has an instance, as with `Algorithm`."""

    name: ClassVar[str]
    """What a scenario writes in `flooding.trigger: {name: NAME}`."""

    @abstractmethod
    def fires(self, link: TriggerLink) -> bool:
        """Whether to advertise this link, whose bandwidth has changed."""


Given = type[Algorithm] | type[Trigger] | str | PathLike[str]
"""What `plugins=` lists: a class, or the path of a file."""
