import os

import pytest

from routerd.errors import InputError
from routerd.reading.text import read_text

TEXT = "from,to\nZürich,Besançon – €\n"


@pytest.fixture
def file(tmp_path):
    return tmp_path / "links.csv"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_text_is_the_same_however_it_was_saved(file, encoding, ending):
    file.write_bytes(TEXT.replace("\n", ending).encode(encoding))
    assert read_text(file) == TEXT


def test_markdown_fence_is_taken_off_and_lines_keep_their_numbers(file):
    file.write_text(f"```csv\n{TEXT}```\n", encoding="utf-8")
    assert read_text(file) == "\n" + TEXT


def test_code_page_in_an_xml_declaration_is_honoured(file):
    text = '<?xml version="1.0" encoding="ISO-8859-2"?><a>Łódź</a>'
    file.write_bytes(text.encode("iso8859-2"))
    assert read_text(file) == text


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\x7fELF\x02\x01\x00\x00" + bytes(range(1, 128)), "binary"),
        (b"PK\x03\x04abc", "spreadsheet"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"\xff\xfea\x00b", "damaged"),
        (b"a\x81\x8d", "save the file as UTF-8"),
        ("A\n北京大学".encode("gbk"), ":2: .*save the file as UTF-8"),
        ("Zürich\n".encode() + "Genève".encode("cp1252"), ":2: this is not all UTF-8"),
    ],
)
def test_what_is_not_text_is_refused(file, data, cause):
    file.write_bytes(data)
    with pytest.raises(InputError, match=cause):
        read_text(file)


def test_missing_file_gets_its_nearest_neighbour(file):
    file.write_text(TEXT)
    with pytest.raises(InputError, match=r"no such file; did you mean 'links\.csv'"):
        read_text(file.with_name("link.csv"))


def test_folder_and_pipe_are_refused_without_waiting(file):
    os.mkfifo(file)
    with pytest.raises(InputError, match="pipe"):
        read_text(file)
    with pytest.raises(InputError, match="folder"):
        read_text(file.parent)


def test_file_over_the_size_limit_is_refused(file):
    with file.open("wb") as sparse:
        sparse.truncate(10**10)
    with pytest.raises(InputError, match="size limit of 128 MB"):
        read_text(file)
