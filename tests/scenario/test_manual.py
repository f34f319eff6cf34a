import re
from pathlib import Path

import pytest

from routerd.scenario.grammar import GRAMMAR
from routerd.scenario.schema import (
    CallStream,
    Event,
    Expect,
    FlowStream,
    Impair,
    Scenario,
    ScriptedCall,
)

MANUAL = (Path(__file__).parents[2] / "docs/reference/scenarios.md").read_text(encoding="utf-8")


def test_its_examples_load(load):
    examples = re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)
    assert [len(load(example).topology.links) for example in examples] == [2, 1]


@pytest.mark.parametrize(
    "kind", [Scenario, CallStream, FlowStream, Event, ScriptedCall, Impair, Expect]
)
def test_it_names_every_key(kind):
    named = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", MANUAL))))
    assert GRAMMAR.struct(kind).fields.keys() <= named
