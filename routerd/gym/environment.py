"""The environment, in which a step is one attempt of one call."""

import weakref
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any

import gymnasium
import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from routerd.errors import InputError
from routerd.gym.episode import Agent, Episode, Question
from routerd.plugins.loading import Given, loading
from routerd.results.result import Result
from routerd.scenario.load import load_scenario
from routerd.units import MAX_BANDWIDTH, MAX_DURATION, SECOND

Observation = NDArray[np.float64]

_MOST_ROUTES = 1_000
_SEEDS = 2**31


class RoutingEnv(gymnasium.Env[Observation, Any]):
    """The agent stands in for the scenario's `routing`, at every router.

    The observation has a row for each of the `k` shortest routes: 1 if it exists, its hops, its
    width, the call's bandwidth, and the age of the oldest news about its links.
    """

    def __init__(
        self,
        scenario: str | PathLike[str] | Mapping[str, object],
        k: int = 4,
        overrides: Mapping[str, object] | None = None,
        plugins: Iterable[Given] = (),
    ) -> None:
        if isinstance(k, bool) or not isinstance(k, int | np.integer) or not 1 <= k <= _MOST_ROUTES:
            raise InputError(f"k must be a whole number from 1 to {_MOST_ROUTES:,}, not {k!r}")
        ours = {"runtime": "virtual", "routing": {"algorithm": Agent.name, "k": int(k)}}
        with loading([Agent, *plugins]):
            self._scenario = load_scenario(scenario, {**(overrides or {}), **ours})
        routers = len(self._scenario.topology.routers)
        most = [1, routers, MAX_BANDWIDTH, MAX_BANDWIDTH, MAX_DURATION / SECOND]
        self.observation_space = gymnasium.spaces.Box(0, np.tile(most, (k, 1)), dtype=np.float64)
        self.action_space = gymnasium.spaces.Discrete(k + 1)
        self.result: Result | None = None
        """That of the last episode, once it has ended."""
        self._k = k
        self._episode: Episode | None = None
        self._abandon = weakref.finalize(self, int)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """Start an episode. With no seed, the first has the scenario's, and later ones draw one."""
        if seed is None and self._np_random is None:
            seed = self._scenario.seed
        super().reset(seed=seed)
        if seed is None:
            seed = int(self.np_random.integers(_SEEDS))
        self.close()
        self.result = None
        episode = Episode(replace(self._scenario, seed=seed))
        self._abandon = weakref.finalize(self, episode.abandon)
        if not isinstance(question := episode.start(), Question):
            raise InputError("the scenario offers no call to route; give it traffic")
        self._episode = episode
        return self._observe(question), _about(question) | {"seed": seed}

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Try a route. `k`, or a route that does not exist, blocks the call."""
        if (episode := self._episode) is None:
            raise gymnasium.error.ResetNeeded("no episode is under way; call reset()")
        if action not in self.action_space:
            raise InputError(f"the action must be a whole number from 0 to {self._k}: {action!r}")
        self._episode = None  # an error, or Ctrl-C, ends the episode
        following = episode.answer(int(action))
        reward = float(sum(bandwidth for _, bandwidth in episode.came_up))
        info: dict[str, Any] = {"came_up": dict(episode.came_up)}
        if isinstance(following, Result):
            self.result = following
            return np.zeros((self._k, 5)), reward, True, False, info
        self._episode = episode
        return self._observe(following), reward, False, False, _about(following) | info

    def close(self) -> None:
        """End the episode that is under way."""
        self._episode = None
        self._abandon()

    def _observe(self, question: Question) -> Observation:
        rows = np.zeros((self._k, 5))
        rows[:, 3] = demand = question.call.bandwidth
        for row, route in zip(rows, question.candidates, strict=False):
            row[:] = 1, len(route.routers) - 1, max(route.width, 0), demand, route.age
        return rows


def _about(question: Question) -> dict[str, Any]:
    call = question.call
    return {
        "now": question.now,
        "call": call.id,
        "source": call.source,
        "destination": call.destination,
        "priority": call.priority,
        "attempt": call.attempt,
        "routes": [route.routers for route in question.candidates],
    }
