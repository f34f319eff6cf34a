"""A peer for failure analysis: pyNTM places a model's LSPs, intact and with some links failed.

Run as: python -m tools.benchmarks.peers.pyntm_failures MODEL [FROM,TO...]

It prints the CPU-seconds and the routes of each placement. Reading the model is not timed.
"""

import json
import sys
import time
from contextlib import redirect_stdout
from io import StringIO
from typing import Any

from pyNTM import FlexModel


def place(model: Any) -> dict[str, object]:
    """One `update_simulation`, which is how pyNTM answers any change."""
    began = time.process_time()
    model.update_simulation()
    cpu = time.process_time() - began
    routes = {
        lsp.lsp_name: [
            lsp.source_node_object.name,
            *(hop.remote_node_object.name for hop in lsp.path["interfaces"]),
        ]
        for lsp in model.rsvp_lsp_objects
        if isinstance(lsp.path, dict)
    }
    return {"cpu": cpu, "routes": routes}


def main(path: str, *links: str) -> None:
    """The intact network comes first."""
    with redirect_stdout(StringIO()):  # pyNTM prints a line for each LSP
        model = FlexModel.load_model_file(path)
        placements = [place(model)]
        for link in links:
            near, far = link.split(",")
            [interface] = model.get_interface_object_from_nodes(near, far)
            model.fail_interface(interface.name, near)
            placements.append(place(model))
            model.unfail_interface(interface.name, near)
    print(json.dumps(placements))


if __name__ == "__main__":
    main(*sys.argv[1:])
