"""The JSON Schema of a scenario, with which editors complete and check one."""

from routerd.reading.syntax import Schema
from routerd.scenario.grammar import FORMAT, SCENARIO


def json_schema() -> Schema:
    """The schema, in draft 7, which editors know best. It follows from the types."""
    definitions: Schema = {}
    keys = SCENARIO.describe(definitions)
    keys["properties"]["format"] = {"type": "integer", "minimum": 1, "maximum": FORMAT}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A routerd scenario",
        **keys,
        "required": ["topology"],
        "patternProperties": {r"^(x-|\$schema)": {}},
        "definitions": definitions,
    }
