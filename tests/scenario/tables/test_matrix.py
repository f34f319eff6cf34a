import pytest

from routerd.topology.model import Demand

TRAFFIC = "traffic: [{rate: 1, stop: 1, bandwidth: 1Mbps, pairs: m.csv}]"


@pytest.mark.parametrize(
    "text",
    [
        "from,to,volume\nOslo,NO,1.5\nNO,Oslo,20\nNO,Bern,0\nNO,NO,7\n",
        "Source;Target;Demand\nOslo;NO;1500 kbps\nNO;Oslo;20Mbps\n",
        "from,to,traffic (Erl)\nOslo,NO,1.5\nNO,Oslo,20\n",
        "     Oslo  NO\nOslo    0 1.5\nNO     20   0\n",
        ",Oslo,NO\nOslo,9,1.5\nNO,20,-\n",
        "Busy hour\n\nfrom/to;NO;Oslo;Bern\nOslo;1,5\nNO;;20;0\n",
    ],
)
def test_a_list_and_a_matrix_give_the_same_demands(load, tmp_path, text):
    (tmp_path / "m.csv").write_text(text)
    assert load(TRAFFIC).traffic[0].pairs == (Demand("Oslo", "NO", 1.5), Demand("NO", "Oslo", 20))


def test_pairs_without_volumes_are_equally_likely(load, tmp_path):
    (tmp_path / "m.csv").write_text("from,to\nOslo,NO\nNO,Bern\n")
    assert [demand.volume for demand in load(TRAFFIC).traffic[0].pairs] == [1, 1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",Olso,NO\nNO,1,0\n", "m.csv:1: column: unknown router 'Olso'; did you mean 'Oslo'?"),
        (",Oslo,NO\nNO,1,0\nNO,2,0\n", "m.csv:3: row: 'NO' has a second row"),
        (",Oslo,NO\nNO,1,0\nOslo,0,-1\n", "m.csv:3: Oslo to NO: '-1' is negative"),
        ("from,to,erlangs\nOslo,NO,5\n", "no column is named volume; is it 'erlangs'?"),
        ("from,to,volume\nOslo,NO,many\n", "m.csv:2: Oslo to NO: 'many' is not a number"),
        ("from,to,volume\nOslo,NO,1,5\n", "m.csv:2: this row has 4 cells"),
        ("from,to,volume\nOslo,NO,0\n", "no demand between two routers"),
        ("0,1\n1,0\n", "a matrix has routers' names in its first row"),
    ],
)
def test_mistakes_are_refused(mistakes, tmp_path, text, cause):
    (tmp_path / "m.csv").write_text(text)
    [line] = mistakes(TRAFFIC)
    assert cause in line


def test_misspelt_demands_is_not_taken_for_a_file(mistakes):
    [line] = mistakes(TRAFFIC.replace("m.csv", "demand"))
    assert "expected demands or a CSV file, but found 'demand'" in line


@pytest.mark.parametrize(
    ("corner", "source"),
    [
        *((corner, "Oslo") for corner in ("from\\to", "Source", "from → to", "to →", "Mb/s")),
        *((corner, "NO") for corner in ("to\\from", "Dst / Src", "destination", "from → / to ↓")),
        ("columns: from; rows: to", "NO"),
    ],
)
def test_the_corner_says_whether_rows_are_sources(load, tmp_path, corner, source):
    (tmp_path / "m.csv").write_text(f"{corner},Oslo,NO\nOslo,0,5\nNO,0,0\n", encoding="utf-8")
    assert [demand.source for demand in load(TRAFFIC).traffic[0].pairs] == [source]


def test_a_column_of_units_is_obeyed(load, tmp_path):
    (tmp_path / "m.csv").write_text("from,to,volume,unit\nOslo,NO,1,Gbps\nNO,Oslo,20,Mbps\n")
    assert [demand.volume for demand in load(TRAFFIC).traffic[0].pairs] == [1000, 20]
