import pytest

from routerd.scenario.schema import Priority

NETWORK = """
topology:
  links:
    - {between: [A, B], colors: [%s]}
    - {between: [B, C-1], colors: [%s]}
    - {between: [A, C-1]}
tunnels: [{file: t.csv}]
"""
NAMED, BITS = NETWORK % ("gold", "red"), NETWORK % ("bit0", "bit1")


@pytest.fixture
def save(tmp_path):
    def save(headings, *cells):
        rows = "".join(f"t{n},A,C-1,5,{cell}\n" for n, cell in enumerate(cells))
        header = f"LSP Name,Head-end,Egress Router,Signalled-Bandwidth (kbps),{headings}\n"
        (tmp_path / "t.csv").write_text(header + rows, encoding="utf-8")

    return save


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Setup Priority,Hold Priority", "4,2"),
        ("SetupPriority,ReservationPriority", "4,2"),
        ("Priority (Hold),Priority (Setup)", "2,4"),
        ("setup-pri,holding-pri", "4.0,2.0"),
        ("Setup,Hold", "4,2"),
        ("Priority", "4/2"),
        ("Priorities", "4 2"),
        ("Setup/Hold Priority", '"4, 2"'),
        ("Priority (setup/hold)", "setup 4 hold 2"),
        ("Priority,Hold Priority", "4/2,2"),
    ],
)
def test_priorities_are_read_however_they_are_headed(load, save, headings, cells):
    save(headings, cells)
    [tunnel] = load(NAMED).tunnels
    assert (tunnel.id, tunnel.bandwidth, tunnel.priority) == ("t0", 5000, Priority(4, 2))


def test_a_row_takes_what_it_does_not_state_from_its_entry(load, save):
    save("Hold Priority,Protection", "1,", ",no")
    tunnels = load(NAMED.replace("t.csv", "t.csv, priority: 3, protect: standby")).tunnels
    terms = [(tunnel.priority, tunnel.protect) for tunnel in tunnels]
    assert terms == [(Priority(3, 1), "standby"), (Priority(3, 3), None)]


@pytest.mark.parametrize(
    ("network", "headings", "cells", "colors"),
    [
        (NAMED, "Exclude,Include Any", "red,gold", (("red",), ("gold",), ())),
        (NAMED, "admin-group exclude", "[ red gold ]", (("red", "gold"), (), ())),
        (NAMED, "Include All Colours", "red\u2028gold", ((), (), ("red", "gold"))),
        (NAMED, "Affinity", "exclude red; include-any gold", (("red",), ("gold",), ())),
        (NAMED, "Admin Groups", "Include: gold", ((), (), ("gold",))),
        (BITS, "Affinity", "0x1/0xFFFF", (("bit1",), (), ("bit0",))),
        (BITS, "Affinity", "0x0 mask 0x2", (("bit1",), (), ())),
        (BITS, "Exclude Any,Include Any", "0x0,0xff", ((), ("bit0", "bit1"), ())),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_colors_are_read_as_names_rules_or_masks(load, save, network, headings, cells, colors):
    save(headings, cells)
    [tunnel] = load(network).tunnels
    assert (tunnel.exclude, tunnel.include_any, tunnel.include_all) == colors


@pytest.mark.parametrize(
    "route", ["A > B > C-1", "A->B->C-1", "A B C-1", '"A,B,C-1"', '"A\nB\nC-1"']
)
def test_a_route_may_have_any_mark_between_its_routers(load, save, route):
    save("Explicit Path,Standby", f"{route},Hot-Standby")
    [tunnel] = load(NAMED).tunnels
    assert (tunnel.route, tunnel.protect) == (("A", "B", "C-1"), "standby")


@pytest.mark.parametrize(
    ("heading", "cell", "mend"),
    [
        ("Priority", "8", "from 0, the strongest, to 7"),
        ("Priority", "high", "from 0, the strongest, to 7"),
        ("Priority", "2/4", "write 2 or less"),
        ("Priority", "03-Mar", "format the column as text"),
        ("Priority,Hold", "3/3,2", "keep one"),
        ("Exclude", "rde", "unknown color 'rde'; did you mean 'red'"),
        ("Affinity", "gold", "head the column include_any"),
        ("Affinity", "include gold red", "write exclude, include-all"),
        ("Affinity", "0x0/0xffff", "write the names here"),
        ("Protection", "FRR", "write standby"),
        ("Route", "A > b > C-1", "unknown router 'b'; did you mean 'B'"),
        ("Route", "B > C-1", "list both ends"),
        ("Route", "A > B > A > C-1", "take the loop out"),
    ],
)
def test_a_wrong_cell_gets_the_file_the_line_and_the_mend(mistakes, save, heading, cell, mend):
    save(heading, "", cell)
    [line] = mistakes(NAMED)
    assert line.startswith("t.csv:3: ")
    assert mend in line


def test_wrong_names_are_all_reported(mistakes, tmp_path):
    (tmp_path / "t.csv").write_text("name,from,to,bw\nx,A,B,1\nx,B,A,1\ny,A,C-2,1\n")
    repeated, unknown = mistakes(NAMED)
    assert repeated.startswith("t.csv:3: ")
    assert "already used on line 2" in repeated
    assert unknown == "t.csv:4: to: unknown router 'C-2'; did you mean 'C-1'?"


@pytest.mark.parametrize(
    "heading",
    [
        *("Hold/Setup", "Priority (hold/setup)", "Preemption", "Affinity Mask", "Exclude All"),
        *("FRR", "FastReroute", "Secondary Path", "Link Protection", "Strict Hops", "Priorty"),
    ],
)
def test_a_term_that_is_not_understood_is_never_dropped(load, mistakes, save, heading):
    save(heading, "3")
    [line] = mistakes(NAMED)
    assert "t.csv:1: " in line
    assert f"'{heading}'" in line
    save(f"#{heading} x", "3")
    assert any("left out the columns" in note for note in load(NAMED).notes)


def test_a_column_that_asks_for_nothing_is_only_noted(load, save):
    save("FRR,State,Setup Time", "no,Up,3")
    assert "t.csv: left out the columns 'FRR', 'State' and 'Setup Time'" in load(NAMED).notes


def test_an_unknown_priority_is_noted_with_its_line(load, save):
    save("Priority", "0", "N/A")
    assert "t.csv: priority is not known (line 3), and was taken as not stated" in load(NAMED).notes


@pytest.mark.parametrize("heading", ["Unit", "Bandwidth units"])
def test_a_column_of_units_is_obeyed(load, tmp_path, heading):
    (tmp_path / "t.csv").write_text(f"from,to,bandwidth,{heading}\nA,B,1.5,Gbps\nB,A,64,kbps\n")
    assert [tunnel.bandwidth for tunnel in load(NAMED).tunnels] == [1_500_000_000, 64_000]
