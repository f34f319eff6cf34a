"""Makes result folders, and reads them without the report's help."""

import csv
import json
import re

from routerd.lab.run import Run
from routerd.report.page.write import write_report
from routerd.scenario.load import load_scenario


def run(folder, source, overrides=None, control=None):
    scenario = load_scenario(source, {"runtime": "virtual", **(overrides or {})})
    Run(scenario, control=control).complete(folder)
    return folder


def table(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def lines(*paths):
    return [json.loads(line) for path in paths for line in path.read_bytes().splitlines()]


def samples(folder):
    return [line for line in lines(folder / "samples.jsonl") if line["kind"] == "sample"]


def page_data(folder):
    """What a new report gives to its scripts, and its whole text."""
    text = write_report(folder).read_text(encoding="utf-8")
    return json.loads(re.search(r'id="data">(.*?)</script>', text)[1]), text
