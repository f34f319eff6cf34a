import json
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator

from routerd.bundled import bundled
from routerd.scenario.json_schema import json_schema
from routerd.scenario.load import load_scenario
from routerd.scenario.save import save_scenario

SHIPPED = Path(__file__).parents[2] / "docs" / "scenario.schema.json"
EXAMPLES = [Path(__file__).with_name("everything.yaml"), *bundled("scenarios").values()]
VALIDATOR = Draft7Validator(json_schema())


def test_the_shipped_schema_is_current():
    Draft7Validator.check_schema(json_schema())
    mend = "run: routerd schema > docs/scenario.schema.json"
    assert json.loads(SHIPPED.read_text(encoding="utf-8")) == json_schema(), mend


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_it_accepts_scenarios_as_written_and_as_saved(path, tmp_path):
    is_large = path.name.startswith(("shaikh", "jia"))  # hundreds of links take seconds to check
    save_scenario(load_scenario(path, {"topology": "ring:4"} if is_large else {}), tmp_path)
    for file in (path, tmp_path / "scenario.yaml"):
        assert list(VALIDATOR.iter_errors(yaml.safe_load(file.read_bytes()))) == []


@pytest.mark.parametrize(
    "text",
    [
        "floding: {}",
        "flooding: {news: best}",
        "link_defaults: {capacity: 155}",
        "link_defaults: {capacity: -1Mbps}",
        "routing: {algorithm: static, k: 3}",
        "traffic: [{rate: 1, bandwidth: {normal: 1Mbps}}]",
        "events: [{kill: r0}]",
    ],
)
def test_it_refuses_mistakes(text):
    assert not VALIDATOR.is_valid(yaml.safe_load(f"topology: ring:4\n{text}"))
