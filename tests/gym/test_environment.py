import gc
import threading

import gymnasium
import pytest
from gymnasium.utils.env_checker import check_env

import routerd


def link(ends, **more):
    return {"between": list(ends), "capacity": "10Mbps", "delay": "5ms", **more}


NETWORK = {"topology": {"links": [link("AD"), link("AD", metric=5), link("AB"), link("BD")]}}
BUSY = NETWORK | {
    "duration": "5s",
    "traffic": [{"rate": "30/s", "bandwidth": {"uniform": ["1Mbps", "4Mbps"]}, "hold": "1s"}],
}


def call(at, id, bandwidth="6Mbps", ends="AD", **more):
    return {
        "at": at,
        "call": {"id": id, "from": ends[0], "to": ends[1], "bandwidth": bandwidth, **more},
    }


def make(scenario, **options):
    return gymnasium.make("routerd.gym:Routing-v0", scenario=scenario, **options)


def play(env, policy, seed=None):
    rows, info = env.reset(seed=seed)
    rewards, done = [], False
    while not done:
        assert rows in env.observation_space
        rows, reward, done, cut_off, info = env.step(policy(rows, info))
        rewards.append(reward)
        assert not cut_off
    return rewards, env.unwrapped.result


@pytest.mark.filterwarnings("error")
def test_it_passes_gymnasiums_own_checks():
    with make(BUSY, k=3) as env:
        check_env(env.unwrapped)
        assert env.action_space.n == 4


@pytest.mark.parametrize("seed", [None, 0, 7])
def test_a_seed_offers_the_calls_of_a_run_and_the_rewards_are_what_came_up(seed):
    with make(BUSY) as env:
        env.action_space.seed(1)
        rewards, result = play(env, lambda *_: env.action_space.sample(), seed)
    ran = routerd.run(BUSY, "virtual", seed=seed)
    offered = ("id", "at", "from", "to", "bandwidth", "hold")
    for ours, theirs in zip(result.calls, ran.calls, strict=True):
        assert [ours[key] for key in offered] == [theirs[key] for key in offered]
    assert 0 < sum(rewards) == sum(c["bandwidth"] for c in result.calls if c["route"])
    assert result.summary["ok"]


def test_later_episodes_differ_unless_a_seed_is_given():
    with make(BUSY) as env:
        seeds = [env.reset()[1]["seed"] for _ in range(3)]
        assert len(set(seeds)) == 3
        first, again = (play(env, lambda *_: 0, seed=5) for _ in range(2))
    assert first[0] == again[0]
    assert first[1].summary["fingerprint"] == again[1].summary["fingerprint"]


def test_a_step_is_an_attempt_on_what_the_source_believes():
    events = [call("0s", "hidden", ends="BD"), call("2s", "x"), call("3s", "y", "1Mbps")]
    scenario = NETWORK | {"flooding": {"trigger": "off"}, "events": events}
    with make(scenario) as env:
        env.reset()
        rows, reward, _, _, info = env.step(0)
        assert (reward, info["came_up"]) == (6e6, {"hidden": 6_000_000})
        assert (info["call"], info["attempt"], info["now"]) == ("x", 1, 2)
        assert info["routes"] == [("A", "D"), ("A", "B", "D"), ("A", "D")]
        assert rows[:, :4].tolist() == [
            [1, 1, 10e6, 6e6],
            [1, 2, 10e6, 6e6],
            [1, 1, 10e6, 6e6],
            [0, 0, 0, 6e6],
        ]
        assert rows[:2, 4].tolist() == [0, 2]  # its own link, and news from time 0

        rows, reward, _, _, info = env.step(1)  # B->D has 4 Mbps left, and refuses
        assert (reward, info["call"], info["attempt"]) == (0, "x", 2)
        assert info["routes"] == [("A", "D"), ("A", "D")]
        rows, reward, _, _, info = env.step(1)
        assert (reward, rows[:3, 2].tolist()) == (6e6, [10e6, 10e6, 4e6])
        _, reward, done, _, _ = env.step(4)
        assert (reward, done) == (0, True)
        assert [row["state"] for row in env.unwrapped.result.calls] == ["up", "up", "blocked"]
        with pytest.raises(gymnasium.error.ResetNeeded):
            env.step(0)


def test_routes_keep_to_a_calls_colors():
    links = [link("AD", colors=["red"]), link("AB"), link("BD")]
    scenario = {"topology": {"links": links}, "events": [call("0s", "x", exclude=["red"])]}
    with make(scenario, k=1) as env:
        assert env.reset()[1]["routes"] == [("A", "B", "D")]


def test_no_thread_outlives_its_episode():
    before = threading.active_count()
    env = make(BUSY)
    for _ in range(3):
        env.reset()
        env.step(0)
    assert threading.active_count() == before + 1
    env.close()
    assert threading.active_count() == before
    env.reset()
    del env
    gc.collect()
    assert threading.active_count() == before


@pytest.mark.parametrize(
    ("scenario", "k", "action", "message"),
    [
        (BUSY, 0, 0, "k must be"),
        (BUSY, 2.5, 0, "k must be"),
        (BUSY, 2, 3, "from 0 to 2"),
        (NETWORK, 2, 0, "offers no call"),
        ("nowhere", 2, 0, "no such file"),
    ],
)
def test_bad_input_is_named(scenario, k, action, message):
    def use():
        with make(scenario, k=k) as env:
            env.reset()
            env.step(action)

    with pytest.raises(routerd.InputError, match=message):
        use()
