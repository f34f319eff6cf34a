"""The network as every page with a map reads it, in `assets/network.js`."""

from routerd.report.page.layout import MapLayout
from routerd.topology.numbering import Numbering


def network_data(numbering: Numbering, layout: MapLayout) -> dict[str, object]:
    """The routers and the directed links, by number."""
    return {
        "routers": numbering.names,
        "points": layout.points.round(4).tolist(),
        "obstructed": layout.obstructed(),
        "source": numbering.source,
        "capacity": [link.capacity for link in numbering.links],
        "limit": [link.limit for link in numbering.links],
    }
