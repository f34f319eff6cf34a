from datetime import time

import openpyxl
import pytest

from routerd.scenario.schema import Priority
from routerd.topology.model import Demand, Link
from routerd.units import SECOND

SCENARIO = """
topology: net.xlsx
duration: 100s
tunnels: [{file: net.xlsx}]
traffic:
  - {rate: 1, bandwidth: 1Mbps, pairs: net.xlsx}
  - {calls: net.xlsx}
  - {resizes: net.xlsx}
"""
SHEETS = {
    "Cover": [["Our backbone"]],
    "LSPs": [["LSP Name", "From", "To", "BW (Mbps)", "Priority"], ["t", "A", 7, 1.5, "3/2"]],
    "Links": [
        ["Circuits in service"],
        [],
        ["A End", "Z End", "Capacity", "Latency (ms)", "SRLG", "Max Reservable"],
        ["A", 7, 10, 2.5, "duct 1\nbridge", 0.8],
    ],
    "Matrix": [["to\\from", "A", 7], ["A", None, 3], [7, 4, None]],
    "Calls": [["at", "from", "to", "bandwidth"], [time(0, 1, 2), 7, "A", "2Mbps"]],
    "Resizes": [["Time (min)", "LSP", "Bandwidth (kbps)"], [1, "t", 64]],
}


@pytest.fixture
def book(tmp_path):
    book = openpyxl.Workbook()
    for title, rows in SHEETS.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book["Links"]["C4"].number_format = '0 "Gbps"'
    book["Links"]["F4"].number_format = "0%"
    book.save(tmp_path / "net.xlsx")
    return book


def test_one_workbook_serves_every_kind_of_table(load, book):
    scenario = load(SCENARIO)
    link = Link(("A", "7"), (10**10,) * 2, 2_500_000, 1, 0.8, (), ("duct 1", "bridge"))
    assert scenario.topology.links == (link,)
    [tunnel] = scenario.tunnels
    assert (tunnel.id, tunnel.bandwidth, tunnel.priority) == ("t", 1_500_000, Priority(3, 2))
    stream, recording, resizes = scenario.traffic
    assert set(stream.pairs) == {Demand("7", "A", 3), Demand("A", "7", 4)}
    assert [(at, call.source) for at, call in recording.calls] == [(62 * SECOND, "7")]
    assert [(at, r.call, r.bandwidth) for at, r in resizes.resizes] == [(60 * SECOND, "t", 64_000)]


@pytest.mark.parametrize("cell", ["C4", "E4", "B4"])
@pytest.mark.parametrize("fault", ["#REF!", "=D4*2"])
def test_a_broken_formula_is_refused_with_its_sheet_and_row(mistakes, book, tmp_path, cell, fault):
    book["Links"][cell] = fault
    book.save(tmp_path / "net.xlsx")
    assert "net.xlsx#Links:4: " in mistakes("topology: net.xlsx")[0]


def test_a_broken_first_cell_does_not_make_its_row_a_comment(mistakes, book, tmp_path):
    book["Links"].append(["#N/A", "A", 10])
    book.save(tmp_path / "net.xlsx")
    assert "net.xlsx#Links:5: " in mistakes("topology: net.xlsx")[0]


def test_a_sheet_may_be_named(load, mistakes, book):
    assert len(load("topology: net.xlsx#links").topology.links) == 1
    assert "no sheet 'Lnks' has cells" in mistakes("topology: net.xlsx#Lnks")[0]
    assert "a table of tunnels, not of links" in mistakes("topology: net.xlsx#LSPs")[0]


def test_a_point_may_group_thousands_where_text_has_decimal_commas(mistakes, book, tmp_path):
    book["LSPs"]["D2"] = "1.500"
    book["LSPs"].append(["u", 7, "A", "2,5"])
    book.save(tmp_path / "net.xlsx")
    [line] = mistakes("topology: net.xlsx\ntunnels: [{file: net.xlsx}]")
    assert "net.xlsx#LSPs:2: bandwidth: '1.500' is ambiguous" in line
