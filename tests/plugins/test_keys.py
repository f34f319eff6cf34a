"""Annotated class attributes, as keys of a scenario."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, Literal

import jsonschema
import pytest
import yaml

from routerd import InputError
from tests.playing import command
from tests.plugins.samples import MINE, MINE_SCENARIO, ONE_CALL, Own, run

if TYPE_CHECKING:
    from networkx import Graph

MADE = []


class Base(Own):
    share: float = 0.5
    limit: float = math.inf
    _graph: Graph


class Keyed(Base):
    name: ClassVar[str] = "own"
    share = 0.25
    count: int = 2
    greedy: bool = False
    label: str = ""
    mode: Literal["Fast", "slow", 3] = "Fast"
    cap: int | None = 4
    note: str | None = "x"
    weights: list[float] = [1, 2]  # noqa: RUF012
    table: ClassVar[dict[str, Graph]] = {}

    def __init__(self):
        MADE.append(dict(vars(self)))


def made(scenario=ONE_CALL, out=None, **keys):
    MADE.clear()
    run(scenario, Keyed, out=out, **{f"routing__{key}": value for key, value in keys.items()})
    return MADE[0]


def test_defaults_are_inherited_and_set_before_init():
    assert made() == {
        **{"share": 0.25, "limit": math.inf, "count": 2, "greedy": False, "label": ""},
        **{"mode": "Fast", "cap": 4, "note": "x", "weights": [1.0, 2.0]},
    }
    assert len({id(each["weights"]) for each in MADE}) == 5


@pytest.mark.parametrize(
    "keys",
    [{}, {"cap": None, "note": None, "mode": 3}, {"label": "010", "weights": [], "share": -1e-9}],
)
def test_keys_are_saved_as_they_were_read(keys, tmp_path):
    first = made(out=tmp_path, **keys)
    assert first.items() >= keys.items()
    assert made(tmp_path / "scenario.yaml") == first


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("count", "2.5", "expected a whole number"),
        ("share", "much", "expected a number"),
        ("greedy", "3", "expected true or false"),
        ("mode", "slwo", "did you mean 'slow'"),
        ("weights", ["a"], "expected a number"),
        ("shar", 1, "did you mean 'share'"),
        ("period", "1s", "own has no key 'period'"),
        ("table", 1, "unknown key 'table'"),
    ],
)
def test_keys_are_checked_as_ours_are(key, value, cause):
    with pytest.raises(InputError, match=cause):
        made(**{key: value})


@pytest.mark.parametrize(
    ("hint", "default", "cause"),
    [
        (dict[str, int], {"k": {}}, "the key 'k' is a dict.*start its name with _"),
        ("Nowhere", {}, "the type of the key 'k' cannot be read"),
        (int, {"k": 0.5}, "the default of 'k': expected a whole number"),
        (int, {}, "the key 'k' is missing"),
    ],
)
def test_key_that_cannot_be_read_is_refused(hint, default, cause):
    with pytest.raises(InputError, match=cause):
        run(ONE_CALL, type("Odd", (Own,), {"__annotations__": {"k": hint}, **default}))


def test_dataclass_gets_the_scenarios_values():
    @dataclass
    class Data(Own):
        count: int = 1
        names: list[str] = field(default_factory=list)

        def __post_init__(self):
            MADE.append((self.count, self.names))

    run(ONE_CALL, Data, routing__count=5)
    assert MADE[-1] == (5, [])


def test_own_period_is_the_default_in_seconds_and_cannot_be_zero():
    class Timed(Own):
        period: float = 0.5

        def precompute(self, view):
            MADE.append(self.period)

    for keys, seconds in (({}, 0.5), ({"routing__period": "250ms"}, 0.25)):
        run(ONE_CALL, Timed, **keys)
        assert MADE[-1] == seconds
    with pytest.raises(InputError, match="longer than 0"):
        run(ONE_CALL, Timed, routing__period=0)


def test_keys_give_way_when_another_algorithm_is_set():
    assert run(MINE_SCENARIO, MINE, routing__algorithm="cspf", duration="100ms").summary["ok"]


def test_schema_knows_the_keys_of_loaded_plugins():
    validator = jsonschema.Draft7Validator(json.loads(command("schema", "--plugin", MINE).stdout))
    document = yaml.safe_load(MINE_SCENARIO.read_text())
    validator.validate(document)
    document["flooding"]["trigger"]["count"] = "many"
    assert not validator.is_valid(document)
