"""A new block of keys is one Struct: these types are known to no reader."""

from typing import Literal

import jsonschema
import pytest
from msgspec import Struct

from routerd.errors import InputError
from routerd.reading.grammar import Grammar
from routerd.reading.reader import Reader
from routerd.reading.yaml_parser import parse_yaml
from routerd.units import Count, Duration, Share


class Flap(Struct, frozen=True, kw_only=True):
    every: Duration
    down: Duration = 1

    def __post_init__(self):
        if self.down > self.every:
            raise ValueError("down must not be longer than every")


class Faults(Struct, frozen=True, kw_only=True):
    flaps: tuple[Flap, ...] = ()
    loss: Share | None = 0.5
    most: Count | Literal["all"] = "all"
    heal: bool | None = None
    victim: str | None = None
    kinds: tuple[Literal["cut", "crash"], ...] = ("cut",)


SYNTAX = Grammar().syntax(Faults)


def read(text):
    with Reader("f") as reader:
        return SYNTAX.read(parse_yaml(text, reader), reader)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("", Faults()),
        ("flaps: [{every: 2s}]", Faults(flaps=(Flap(every=2 * 10**9),))),
        ("loss: off", Faults(loss=None)),
        ("loss: false", Faults(loss=None)),
        ("most: 3", Faults(most=3)),
        ("heal: off", Faults(heal=False)),
        ("victim: off", Faults(victim="off")),
        ("kinds: Crash", Faults(kinds=("crash",))),
        ("kinds: off", Faults(kinds=())),
    ],
)
def test_an_annotation_gives_reading_writing_and_a_schema(text, value):
    assert read(text) == value
    written = SYNTAX.write(value)
    assert read(str(written)) == value
    definitions = {}
    jsonschema.Draft7Validator(SYNTAX.schema(definitions) | {"definitions": definitions}).validate(
        written
    )


def test_every_mistake_is_reported_in_the_order_of_lines():
    with pytest.raises(InputError) as refusal:
        read("loss:\nmost: 0\nflaps:\n  - every: 1s\n    down: 2s\n  - {evry: 1s}\n  - {}\nfoo: 1")
    assert str(refusal.value).split("\n") == [
        "f:1: loss: expected a share such as 20%, but found nothing",
        "f:2: most: expected a whole number of 1 or more, but found '0'",
        "f:5: down: must not be longer than every",
        "f:6: flaps: unknown key 'evry'; did you mean 'every'?",
        "f:7: flaps: the key 'every' is missing; give it a duration such as 30s",
        "f:8: unknown key 'foo'; the keys here are flaps, loss, most, heal, victim and kinds",
    ]


def test_reporting_stops_at_a_hundred_mistakes():
    with pytest.raises(InputError, match=r"stopped at the limit of 100 mistakes$") as refusal:
        read("flaps:\n" + "  - {}\n" * 500)
    assert str(refusal.value).count("\n") == 100
