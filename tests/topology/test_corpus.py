"""Public files as they were published, from the folder that ROUTERD_CORPUS names."""

import csv
import json
import os
import shutil
from pathlib import Path

import pytest

import routerd
from routerd.topology import measures
from routerd.topology.load import load_topology
from routerd.topology.save import save_topology

if not os.environ.get("ROUTERD_CORPUS"):
    pytest.skip("ROUTERD_CORPUS is not set", allow_module_level=True)

CORPUS = Path(os.environ["ROUTERD_CORPUS"])
ROWS = list(csv.DictReader((CORPUS / "expected.tsv").read_text().splitlines(), delimiter="\t"))
PATHS = [row["path"] for row in ROWS]
SMALL_ZOO = [r["path"] for r in ROWS if r["path"].endswith(".graphml") and int(r["routers"]) <= 200]


@pytest.mark.parametrize("row", ROWS, ids=PATHS)
def test_counts_are_as_expected(row):
    topology = load_topology(CORPUS / row["path"])
    assert len({site.name for site in topology.routers}) == int(row["routers"])
    assert len(topology.links) == int(row["links"])
    assert len(measures.components(measures.neighbors(topology))) == int(row["components"])
    assert len(topology.demands) == int(row["demands"] or 0)


@pytest.mark.parametrize("path", PATHS)
def test_format_is_recognised_without_an_ending(path, tmp_path):
    bare = load_topology(shutil.copy(CORPUS / path, tmp_path / "network"))
    named = load_topology(CORPUS / path)
    assert bare.routers == named.routers
    assert [link.between for link in bare.links] == [link.between for link in named.links]


@pytest.mark.parametrize("path", [path for path in PATHS if path.endswith((".gml", ".txt"))])
def test_both_formats_of_a_network_give_the_same_topology(path):
    twin = (CORPUS / path).with_suffix(".graphml" if path.endswith(".gml") else ".xml")
    assert load_topology(CORPUS / path) == load_topology(twin)


@pytest.mark.parametrize("ending", ["yaml", "json", "graphml", "csv"])
@pytest.mark.parametrize("path", [path for path in PATHS if not path.endswith((".gml", ".xml"))])
def test_converted_file_reads_back_the_same(path, ending, tmp_path):
    original = load_topology(CORPUS / path)
    save_topology(original, tmp_path / f"copy.{ending}")
    copy = load_topology(tmp_path / f"copy.{ending}")
    assert (copy.routers, copy.links) == (original.routers, original.links)
    assert copy.demands == (() if ending == "csv" else original.demands)


@pytest.mark.parametrize("path", SMALL_ZOO)
def test_zoo_network_carries_traffic_with_a_clean_audit(path, tmp_path):
    scenario = {
        "topology": str(CORPUS / path),
        "duration": "1s",
        "log": "off",
        "traffic": [{"rate": "100/s", "bandwidth": "1Mbps", "hold": "300ms"}],
    }
    (tmp_path / "zoo.json").write_text(json.dumps(scenario))
    summary = routerd.run(tmp_path / "zoo.json", runtime="virtual", out=None).summary
    assert summary["calls"]["accepted"] > 0
    assert summary["audit"] == {"overbooked": 0, "leaked": 0, "diverged": 0}


def test_bundled_mci_has_the_zoos_links():
    def links(source):
        return sorted((link.between, link.capacity) for link in load_topology(source).links)

    assert links("mci") == links(CORPUS / "zoo/Internetmci.gml")
