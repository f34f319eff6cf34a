"""Runs `routerd failures` on scenarios that tests write in YAML."""

import json
from functools import partial

from routerd.failures.study import Study
from routerd.lab.pace import Control
from routerd.sweep.local import play_here
from tests.playing import scenario_of
from tests.sweeping import rows

# S reaches D by A, or at a higher cost by B. The stub E hangs on D.
DIAMOND = """
topology:
  links:
    - {between: [S, A], srlgs: [duct]}
    - {between: [A, D]}
    - {between: [S, B], metric: 2}
    - {between: [B, D], metric: 2}
    - {between: [D, E], srlgs: [duct]}
link_defaults: {capacity: 100Mbps, delay: 1ms}
routing: {algorithm: cspf}
"""


class Studied:
    """A folder of failures, read back. Rows are by name, and changes by failure and tunnel."""

    def __init__(self, folder):
        self.folder = folder
        self.index = json.loads((folder / "failures.json").read_text())
        self.details = {row["name"]: row for row in self.index["failures"]}
        self.rows = {row["name"]: row for row in rows(folder / "failures.csv")}
        self.changes = {name: {} for name in self.rows}
        for row in rows(folder / "changes.csv"):
            self.changes[row["name"]][row["tunnel"]] = row
        intact = json.loads((folder / "routes.jsonl").read_text().partition("\n")[0])
        self.intact_routes = {tunnel[0]: tuple(tunnel[5]) for tunnel in intact["tunnels"]}

    def figures(self, name, *columns):
        return [self.rows[name][column] for column in columns]


def study(folder, scenario, fail=None, settle=None, workers=None, **overrides):
    """With `workers`, the jobs are those for a cluster."""
    if isinstance(scenario, str):
        scenario = scenario_of(scenario, **overrides)
    planned, control = Study(scenario, fail, settle), Control()
    planned.settle(control)
    chosen = workers or partial(play_here, 2)
    planned.play(folder, chosen, workers is not None, control, lambda *_: None)
    return Studied(folder)
