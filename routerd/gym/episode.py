"""One run of a scenario, which stops at every attempt to ask the agent for a route.

A router asks from deep inside the simulation, so the run has a thread of its own. Only one of the
two threads runs at a time, and so an episode repeats exactly.
"""

import threading
from itertools import islice
from queue import SimpleQueue

import networkx as nx
from msgspec import Struct

from routerd.lab.measures.call_record import CallRecord
from routerd.lab.run import Run
from routerd.plugins.interface import Algorithm, Call, Link, View
from routerd.results.result import Result
from routerd.runtime.host import run_without_loop
from routerd.scenario.schema import Scenario
from routerd.wire.request import MAX_HOPS

_MOST_KEPT = 256
_here = threading.local()


class Candidate(Struct, frozen=True):
    """A route, as its source believes it to be."""

    routers: tuple[str, ...]
    width: int
    age: float


class Question(Struct, frozen=True):
    """An attempt that waits for one of these routes."""

    now: float
    call: Call
    candidates: list[Candidate]


class _AbandonedError(BaseException):
    """Unwinds the run. It is no `Exception`, which would be reported as a plug-in's mistake."""


class Agent(Algorithm):
    """Takes the route that a learning agent chooses."""

    name = "gym-agent"
    k: int = 4

    def __init__(self) -> None:
        self._known: dict[tuple[str, frozenset[Link]], list[list[Link]]] = {}

    def route(self, view: View, call: Call) -> list[Link] | None:
        key = call.destination, frozenset(view.links)
        if key not in self._known:
            if len(self._known) >= _MOST_KEPT:
                del self._known[next(iter(self._known))]
            self._known[key] = _shortest_routes(view, call, self.k)
        routes = self._known[key]
        episode: Episode = _here.episode
        choice = episode.ask(Question(view.now, call, [_candidate(route) for route in routes]))
        return routes[choice] if choice < len(routes) else None


class Episode:
    """Runs the scenario from one question to the next."""

    def __init__(self, scenario: Scenario) -> None:
        self.came_up: list[tuple[str, int]] = []
        """The calls that have come up since the last answer, and their bandwidths."""
        self._run = Run(scenario)
        self._run.lab.calls.on_up = self._on_up
        self._questions: SimpleQueue[Question | Result | BaseException] = SimpleQueue()
        self._answers: SimpleQueue[int | None] = SimpleQueue()
        self._thread = threading.Thread(target=self._play, name="routerd.gym", daemon=True)

    def start(self) -> Question | Result:
        """The first question, or the result if there is none."""
        self._thread.start()
        return self._next()

    def answer(self, choice: int) -> Question | Result:
        """The next question, or the result after the last."""
        self.came_up = []
        self._answers.put(choice)
        return self._next()

    def abandon(self) -> None:
        """End the run where it stands."""
        self._run.control.stop()
        self._answers.put(None)
        if self._thread.is_alive() and threading.current_thread() is not self._thread:
            self._thread.join()

    def ask(self, question: Question) -> int:
        """In the run's thread: wait for the agent."""
        self._questions.put(question)
        if (choice := self._answers.get()) is None:
            raise _AbandonedError
        return choice

    def _next(self) -> Question | Result:
        if isinstance(found := self._questions.get(), BaseException):
            raise found
        return found

    def _play(self) -> None:
        _here.episode = self
        try:
            self._questions.put(run_without_loop(self._run.play()))
        except BaseException as error:
            self._questions.put(error)

    def _on_up(self, record: CallRecord) -> None:
        self.came_up.append((record.call, record.bandwidth))


def _shortest_routes(view: View, call: Call, k: int) -> list[list[Link]]:
    """By metric, and then by hops. Each link is a node too, so that parallel ones stay apart."""
    graph: nx.DiGraph[str | int] = nx.DiGraph()
    graph.add_nodes_from([call.source, call.destination])
    for node, link in enumerate(view.links):
        graph.add_edge(link.source, node, weight=round(link.metric * 1e9) * (MAX_HOPS + 1))
        graph.add_edge(node, link.target, weight=1)
    try:
        paths = list(
            islice(nx.shortest_simple_paths(graph, call.source, call.destination, "weight"), k)
        )
    except nx.NetworkXNoPath:
        return []
    return [[view.links[node] for node in path if isinstance(node, int)] for path in paths]


def _candidate(route: list[Link]) -> Candidate:
    routers = (route[0].source, *(link.target for link in route))
    return Candidate(
        routers, min(link.available for link in route), max(link.age for link in route)
    )
