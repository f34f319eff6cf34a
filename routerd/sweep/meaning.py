"""How a scenario understood a varied value: `5` may be `5s`, and `10M` may be `10Mbps`."""

from collections.abc import Iterator, Sequence

from routerd.results.sweep.scales import is_same_amount
from routerd.scenario.grammar import SCENARIO
from routerd.scenario.schema import Scenario


def understood(scenario: Scenario, key: str, text: str) -> str:
    """A quantity as `scenario.yaml` would hold it, which is with its unit. Other text stays."""
    first, *steps = key.split(".")
    field = SCENARIO.fields.get(first)
    if field is None or key == "topology":
        return text
    if (value := getattr(scenario, field.attribute)) is None:
        return text
    found = _values_at(field.syntax.write(value), steps)
    return next((meant for meant in found if is_same_amount(text, meant)), text)


def _values_at(value: object, steps: Sequence[str]) -> Iterator[str]:
    """Loading sorts some lists, such as the events, so any item may be the one that was varied."""
    if not steps and isinstance(value, str):
        yield value
    elif steps and isinstance(value, dict):
        yield from _values_at(value.get(steps[0]), steps[1:])
    elif steps and isinstance(value, list):
        for item in value:
            yield from _values_at(item, steps[1:])
