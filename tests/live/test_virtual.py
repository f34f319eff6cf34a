"""A live lab in virtual time: paused, slowed, stepped, and played again."""

import asyncio
from contextlib import suppress
from random import Random

import pytest

from routerd.errors import InputError
from routerd.lab.run import Run
from routerd.live.messages import GetScenario, Pause, Resume, Step
from routerd.scenario.load import load_scenario
from tests.live.hosting import hosting
from tests.playing import scenario_of

STALE = """
    topology: diamond
    flooding: {period: off, trigger: off}
    events: [{at: 0s, call: {id: backup, from: B, to: D, bandwidth: 40Mbps}}]
"""
BUSY = """
    topology: ring:5
    link_defaults: {delay: %s}
    duration: 4s
    warmup: 1.5s
    adjacency: {hello: 200ms, dead: 800ms}
    chaos: {rate: 1/s}
    traffic:
      - {start: 3.9s, rate: 1/s, bandwidth: 1Mbps}
      - {rate: 20/s, bandwidth: {uniform: [10Mbps, 60Mbps]}, hold: {exponential: 1s}}
      - calls:
          - {at: 1s, from: r0, to: r2, bandwidth: 9Mbps}
          - {at: 3.9s, from: r1, to: r2, bandwidth: 9Mbps}
    events: [{at: 1s, kill: r4}, {at: 2s, restart: r4}, {at: 3s, advertise: r4}]
"""


@pytest.fixture(autouse=True)
def _home(tmp_path, monkeypatch):
    monkeypatch.setenv("ROUTERD_HOME", str(tmp_path / "home"))


async def test_steps_follow_a_crankback_one_message_at_a_time(tmp_path):
    async with hosting(scenario_of(STALE), tmp_path / "out", paused=True) as lab:

        async def steps(count, signalling_only=True):
            clocks = [await lab.ask(Step(signalling_only)) for _ in range(count)]
            return [clock["delivered"] and clock["delivered"]["text"] for clock in clocks]

        assert await steps(2) == [
            "B > D  setup of call backup, for 40Mbps",
            "D > B  confirm of call backup",
        ]
        _, told = await lab.do("call: {id: v, from: A, to: D, bandwidth: 20Mbps}")
        assert told == "call v: setup"
        assert await steps(3) == [
            "A > B  setup of call v, for 20Mbps",
            "B > A  crankback of call v: B->D has refused",
            "A > C  setup of call v, for 20Mbps",
        ]
        with pytest.raises(InputError, match="the lab is paused"):
            await lab.do("expect: {call: v, state: up, within: 1s}")
        assert (await steps(6))[-2:] == ["C > A  confirm of call v", None]
        assert (await lab.do("expect: {call: v, state: up}"))[0]
        await lab.do("advertise: B")
        assert "B > A  advertisement: B->D has 5Mbps available" in await steps(4, False)
    assert lab.result.summary["ok"]


async def test_time_stands_while_paused_and_never_outruns_the_speed(tmp_path):
    async with hosting(scenario_of(STALE), tmp_path / "out", paused=True) as lab:
        await asyncio.sleep(0.05)
        assert (await lab.ask(Pause()))["t"] == 0
        began = asyncio.get_running_loop().time()
        await lab.ask(Resume(0.05))
        assert (await lab.do("expect: {call: backup, state: up, within: 1s}"))[0]
        passed = (await lab.ask(Pause()))["t"]
        assert 0 < passed <= 0.05 * (asyncio.get_running_loop().time() - began + 0.001)
        with pytest.raises(InputError, match="the speed must be above 0"):
            await lab.ask(Resume(0))


async def test_lab_on_the_real_clock_cannot_be_paused_but_is_saved(tmp_path):
    scenario = scenario_of(STALE, runtime="tasks", adjacency={"dead": "1h"})
    async with hosting(scenario, tmp_path / "out") as lab:
        with pytest.raises(InputError, match="--runtime virtual"):
            await lab.ask(Pause())
        await lab.do("expect: {call: backup, state: up, within: 30s}")
        await lab.do("call: {from: A, to: D, bandwidth: 20Mbps}")
        (tmp_path / "so-far.yaml").write_text(await lab.ask(GetScenario()))
    for path in (tmp_path / "so-far.yaml", tmp_path / "out/scenario.yaml"):
        calls = [event.call.id for event in load_scenario(path).events]
        assert calls == ["backup", "call-1"]


def any_event(random, lab):
    one = random.randrange(5)
    other = (one + 1) % 5
    call = random.choice([*lab.calls.live, "none"])
    return random.choice(
        [
            f"call: {{from: r{one}, to: r{(one + 2) % 5}, bandwidth: 70M, priority: {one}}}",
            f"release: {call}",
            f"resize: {{call: {call}, bandwidth: 30Mbps}}",
            f"{random.choice(['link_down', 'link_up'])}: [r{one}, r{other}]",
            f"{random.choice(['kill', 'restart', 'advertise'])}: r{one}",
            f"impair: {{link: [r{one}, r{other}], loss: 10%, jitter: 1ms}}",
            f"set: {{flooding.trigger: {one}0%, flooding.period: {other + 1}s}}",
        ]
    )


@pytest.mark.soak
@pytest.mark.parametrize(
    ("seed", "delay", "rounds"), [(1, "1ms", 6), (2, "0", 20), (3, "1ms", 25), (4, "5ms", 0)]
)
async def test_saved_scenario_gives_the_same_calls_and_fingerprint(tmp_path, seed, delay, rounds):
    random = Random(seed)
    scenario = scenario_of(BUSY % delay, seed=seed)
    async with hosting(scenario, tmp_path / "live", paused=True) as lab:
        for turn in range(1, rounds + 1):
            for _ in range(random.randrange(4)):
                await lab.ask(Step(random.random() < 0.5))
            with suppress(InputError):
                await lab.do(any_event(random, lab.run.lab))
            if turn % 5 == 0:
                until = lab.run.lab.now + random.randrange(10**9)
                await lab.ask(Resume(100))
                while lab.run.lab.now < until:
                    await asyncio.sleep(0.005)
                await lab.ask(Pause())
    saved = load_scenario(tmp_path / "live/scenario.yaml")
    again = await Run(saved).play(tmp_path / "again")
    assert len(lab.run.lab.unscripted) >= rounds // 3
    assert again.calls == lab.result.calls
    assert again.summary["fingerprint"] == lab.result.summary["fingerprint"]
