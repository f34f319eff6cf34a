"""The page of a live lab: the report's map, ladder and log, with nothing in them yet."""

from routerd.live.registry import LabInfo
from routerd.report.page.layout import MapLayout
from routerd.report.page.network import network_data
from routerd.report.page.render import render
from routerd.scenario.schema import Scenario
from routerd.topology.numbering import Numbering
from routerd.units import SECOND


def live_page(info: LabInfo, scenario: Scenario, numbering: Numbering) -> str:
    """The page. Users' names are values in its data, and never keys."""
    layout = MapLayout(scenario.topology, numbering)
    data = {
        **network_data(numbering, layout),
        "delay": [link.delay / SECOND for link in numbering.links],
        "witnesses": list(range(len(numbering.names))),
        "calls": [],
        "stories": [],
        "log": [],
    }
    return render("live.html", lab=info, has_logs=scenario.log != "off", data=data)
