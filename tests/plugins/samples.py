"""What the tests of plug-ins share."""

import json
from textwrap import dedent

import routerd
from tests.playing import ROOT

MINE = ROOT / "tests/examples/plugins/mine.py"
MINE_SCENARIO = MINE.with_suffix(".yaml")

ONE_CALL = {
    "topology": "diamond",
    "routing": {"algorithm": "own"},
    "events": [{"at": "1s", "call": {"id": "c", "from": "A", "to": "D", "bandwidth": "5Mbps"}}],
}


class Own(routerd.Algorithm):
    """The least metric over the links that fit."""

    name = "own"

    def route(self, view, call):
        return view.shortest_route(
            call, lambda k: k.metric if k.available >= call.bandwidth else None
        )


def run(scenario, *plugins, out=None, runtime="virtual", **overrides):
    """In an override's name, `__` stands for a dot."""
    keys = {key.replace("__", "."): value for key, value in overrides.items()}
    return routerd.run(scenario, runtime, keys, out, plugins=plugins)


def call(at, name, source, destination, bandwidth, **more):
    ends = {"from": source, "to": destination}
    return {"at": at, "call": {"id": name, **ends, "bandwidth": bandwidth, **more}}


def written(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(dedent(text).lstrip("\n"))
    return path


def algorithm_file(path, body="return view.shortest_route(call, lambda link: 1)", top=""):
    """A file whose algorithm `own` routes by this one line, which is line 6."""
    head = f'import routerd\n{top}\nclass Own(routerd.Algorithm):\n    name = "own"\n'
    return written(path, f"{head}    def route(self, view, call):\n        {body}\n")


def scenario_file(folder, **keys):
    """`ONE_CALL`, with these keys."""
    return written(folder / "one.json", json.dumps(ONE_CALL | keys))


def long_way_file(folder):
    """A scenario that passes only with the plug-ins of the installed package."""
    ends = {"from": "A", "to": "D"}
    events = [
        {"at": 0, "call": {"id": "c", **ends, "bandwidth": "1Mbps"}},
        {"at": 0, "expect": {"call": "c", "route": ["A", "C", "E", "D"], "within": 30}},
        {
            "at": 0,
            "expect": {"link": ["E", "D"], "seen_by": "A", "available": "154Mbps", "within": 30},
        },
    ]
    flooding = {"trigger": {"name": "always"}, "period": "off"}
    return scenario_file(
        folder, routing={"algorithm": "long-way"}, flooding=flooding, events=events
    )
