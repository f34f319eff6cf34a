"""A program or a script that was written against release 0.1 keeps working."""

import json
from pathlib import Path

import pytest

from tests.released import surface

RELEASED = json.loads((Path(__file__).parent / "0.1/surface.json").read_text())


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_function_keeps_its_parameters_and_adds_only_optional_ones(name):
    was, now = RELEASED["functions"][name], surface.functions()[name]
    assert [each for each in now if each in was] == was
    by_position = [each for each in was if each[1] == "POSITIONAL_OR_KEYWORD"]
    assert now[: len(by_position)] == by_position
    assert [each for each in now if each not in was and each[2] == "required"] == []


def test_nothing_that_the_api_hands_out_loses_an_attribute():
    now = surface.attributes()
    for thing, names in RELEASED["attributes"].items():
        assert set(names) <= set(now[thing]), thing


@pytest.mark.parametrize("name", RELEASED["commands"])
def test_command_keeps_its_arguments_and_flags(name):
    was, now = RELEASED["commands"][name], surface.commands()[name]
    assert len(now["arguments"]) >= len(was["arguments"])
    assert sum(now["arguments"]) <= sum(was["arguments"])
    assert {flag: now["flags"].get(flag) for flag in was["flags"]} == was["flags"]
    assert not any(usage[2] for flag, usage in now["flags"].items() if flag not in was["flags"])


def test_bundled_names_stay():
    now = surface.bundled()
    for kind, names in RELEASED["bundled"].items():
        assert set(names) <= set(now[kind])


def test_scenario_keys_stay():
    assert set(RELEASED["scenario_keys"]) <= set(surface.scenario_keys())
