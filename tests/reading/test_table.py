import pytest

from routerd.errors import InputError
from routerd.reading.table import SOURCE_NAMES, TARGET_NAMES, Column, Table

COLUMNS = [
    Column("from", SOURCE_NAMES, text=True),
    Column("to", TARGET_NAMES, text=True),
    Column("hold", required=False),
]


def refuse(line, cause):
    raise InputError(cause, "calls.csv", line)


def read(text):
    table = Table(text, "calls.csv", COLUMNS)
    return [(a, b, table.quantity("hold", hold)) for _, (a, b, hold) in table.rows(refuse)]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,hold\nA,B,1.5 min\n",
        "Source;TARGET;Hold (min)\nA;B;1,5\n",
        "sep=|\nsrc|dst|hold [min]\nA|B|1.5",
        "Calls, from Monday to Friday\n\nto\tfrom\thold_min\n\t\t\nB\tA\t1.5\n\n",
        '"from", "to", "Hold in min",,\n"A", "B", "1,5",,\n',
        "from  to  hold\nA     B   1.5min\n",
        "from,to,hold\nfrom,to,hold\n A , B , 1.5 min \n",
    ],
)
def test_table_is_the_same_however_it_was_saved(text):
    assert read(text) == [("A", "B", "1.5 min")]


def test_rows_know_their_lines():
    table = Table('title\nfrom,to\n\n"A\nA",B\nC,D\n', "f", COLUMNS)
    assert list(table.rows(refuse)) == [(4, ["A\nA", "B", ""]), (6, ["C", "D", ""])]


@pytest.mark.parametrize(
    ("cell", "plain"),
    [
        ("1,500,000", "1500000"),
        ("1.500.000", "1500000"),
        ("1,500.25", "1500.25"),
        ("1.500,25", "1500.25"),
        ("1 500,25", "1500.25"),
        ("1'500", "1500"),
        ("0,125", "0.125"),
        ("1,5E+03", "1.5E+03"),
    ],
)
def test_number_with_one_reading_is_made_plain(cell, plain):
    assert read(f"from;to;hold\nA;B;{cell}\n") == [("A", "B", plain)]


@pytest.mark.parametrize(
    "rows",
    [
        'from,to,hold\nA,B,"1,500"',
        "from;to;hold\nA;B;1,500",
        "from;to;hold\nA;B;1.500",
        "from;to;hold\nA;B;1.500\nA;B;2,5",
        "from;to;hold\n2,5;B;1,500",
    ],
)
def test_number_with_two_readings_is_refused(rows):
    with pytest.raises(InputError, match=r"ambiguous.*write 1500 or 1\.5"):
        read(rows)


def test_other_cells_settle_the_decimal_mark():
    assert read("from;to;hold\nA;B;1,500\nA;B;2,5")[0][2] == "1.500"


def test_comment_is_skipped_but_a_name_with_a_hash_is_not():
    text = '# from,to\n# from here, to there, and back\n#1\n"# 2",B\n'
    assert read(text) == [("#1", "", ""), ("# 2", "B", "")]


def test_guard_against_formulas_is_taken_off():
    assert read("from,to\n'=SUM(A1),'tis\n") == [("=SUM(A1)", "'tis", "")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,hold\nA,B,1,500\n", "calls.csv:2: this row has 4 cells but the header has 3"),
        ('from,to\nA,"B\nC,D\n', "calls.csv:2: a quote opens here"),
        ("from,too\nA,B\n", "calls.csv:1: the header has no column for to; is 'too' misspelt"),
        ("from,to,source\n", "'from' and 'source' both give from"),
        ("A,B\n", "no header row names the columns from, to"),
    ],
)
def test_broken_table_is_refused_with_its_line(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
