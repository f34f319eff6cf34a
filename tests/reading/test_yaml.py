import json

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from routerd.errors import InputError
from routerd.reading import yaml_parser
from routerd.reading.nodes import from_python
from routerd.reading.reader import Reader
from routerd.reading.yaml_writer import dump_yaml

ALIAS_BOMB = "a0: &a0 [x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)
DEEP_ALIASES = "a0: &a0 [x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}]\n" for n in range(1, 99))


def parse(text, *limits):
    with Reader("f.yaml") as reader:
        return yaml_parser.parse_yaml(text, reader, limits)


@pytest.fixture(params=["installed", "pure Python"])
def _either_parser(request, monkeypatch):
    if request.param == "pure Python":
        monkeypatch.setattr(yaml_parser, "_Loader", yaml.SafeLoader)


def test_scalars_stay_text():
    assert parse("[NO, on, 010, 1e3, null]").plain() == ["NO", "on", "010", "1e3", "null"]


def test_a_value_has_the_line_of_its_key():
    document = parse("# title\na:\n  b:\n    - 1\n    - 2\n")
    assert document.at("a", "b").line == 3
    assert [item.line for item in document.at("a", "b").items] == [4, 5]


@pytest.mark.usefixtures("_either_parser")
def test_own_keys_beat_merged_ones_and_earlier_merges_beat_later():
    document = parse("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {<<: [*a, *b], x: 3, '<<': 4}")
    assert document.at("c").plain() == {"x": "3", "y": "1", "z": "2", "<<": "4"}


@pytest.mark.parametrize("indent", [None, 2, "\t"])
def test_json_is_read_with_every_escape(indent):
    value = {"name": ["😀", "a\\ud83d\\ude00", "tab\t/"]}
    assert parse("// a comment\n" + json.dumps(value, indent=indent)).plain() == value


@pytest.mark.usefixtures("_either_parser")
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", "f.yaml:3: the key 'a' is repeated from line 1"),
        ("a:\n\tb: 1", "f.yaml:2: .*spaces, not tabs"),
        ("a: 1\nb: {c: 1\nd: 2", "f.yaml:2: .*never closes"),
        ("a: !!python/object/apply:os.getcwd []", "f.yaml:1: the tag .* is not allowed"),
        ("a: &self [*self]", "f.yaml:1: the alias .* no finished anchor"),
        ("a: 1\n---\nb: 2", "f.yaml:3: a second document"),
        ("a: 1\nb: \x1b", r"f.yaml:2: the control character '\\x1b'"),
        ("a: {{b: 1}}", "f.yaml:1: a key must be plain text"),
        pytest.param("[" * 100_000, "limit of 50 levels", id="brackets"),
        pytest.param(DEEP_ALIASES, "limit of 50 levels", id="deep aliases"),
        pytest.param(ALIAS_BOMB, "alias expansion is over the limit of 1,000,000", id="bomb"),
    ],
)
def test_a_refusal_names_the_line_and_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_too_many_items_are_refused_before_anything_is_parsed():
    limit = yaml_parser.ItemLimit("at", 2, "events")
    assert len(parse("[{at: 1}, {at: 2}, {lat: 3}]", limit).items) == 3
    with pytest.raises(InputError, match="limit of 2 events"):
        parse('broken: ] [{at: 1}, {at: 2}, {"at": 3}]', limit)
    with pytest.raises(InputError, match="limit of 5,000,000 values"):
        parse("broken: ] [" + "1," * 5_000_001)


def test_a_python_value_that_holds_itself_is_refused():
    loop = []
    loop.append(loop)
    with pytest.raises(InputError, match="limit of 50 levels"):
        from_python(loop)


_texts = st.text(max_size=8) | st.sampled_from(["NO", "off", "010", "1e3", "0xA", "<<", "5ms"])
_trees = st.recursive(
    _texts, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(_texts, inner, max_size=3)
)


@settings(derandomize=True, database=None, deadline=None)
@given(st.dictionaries(_texts, _trees, min_size=1, max_size=3))
def test_what_is_written_reads_back_here_and_in_pyyaml(document):
    text = dump_yaml(document)
    assert parse(text).plain() == document
    assert yaml.safe_load(text) == document
