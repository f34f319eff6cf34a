"""An Excel workbook's sheets as CSV text, in which line n is row n.

1. What the archive unpacks to, and the area that a sheet spans, are checked before it is read.
2. A number keeps the unit that its format shows: 0.8 shown as 80% is `80%`.
3. An error such as `#REF!`, and a formula that was never calculated, stay text. They are refused
   where a figure is wanted, and never taken for an empty cell.
4. A cell that is merged downward holds for each of its rows.
5. Hidden sheets are left out.

python-calamine reads the values. It reports neither formats nor errors, and allocates a sheet's
whole area, so a pass over the XML finds those first.
"""

import csv
import io
import re
import zlib
from collections.abc import Callable, Iterator
from datetime import timedelta
from decimal import Decimal
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from routerd.errors import InputError

MAX_UNPACKED_BYTES = 256_000_000
MAX_CELLS = 10_000_000
MAX_TEXT = 128_000_000

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_SHOWN_UNIT = re.compile(r'(?:[#0,.]*[#0]|General)((?: |"[^"]*"|\\.)+)')
_ADDRESS = re.compile(r"([A-Za-z]{1,3})(\d{1,9})")
_DAMAGE = (
    *(BadZipFile, zlib.error, EOFError, RuntimeError, OSError),  # from the archive
    *(expat.ExpatError, CalamineError, LookupError, ValueError),  # from what it holds
)

Attributes = dict[str, str]
Place = tuple[int, int]
"""A cell's row and column, from 0."""


def sheets_of(data: bytes, file: object) -> dict[str, str]:
    """Each visible sheet's text, by its name."""
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                cause = "this is a zip archive, but no .xlsx workbook"
                raise InputError(f"{cause}; unpack it, or save the sheet as .xlsx or CSV", file)
            surveys = _Package(archive, file).surveys()
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return {name: _text(book.get_sheet_by_name(name), s) for name, s in surveys.items()}
    except InputError:
        raise
    except _DAMAGE:
        raise InputError("this workbook or zip archive is damaged; save it again", file) from None


class _Survey:
    """What a sheet's XML says of its cells, besides their values."""

    def __init__(self, file: object, units: list[str], lengths: list[int]) -> None:
        self.file = file
        self.units: dict[Place, str] = {}
        self.faults: dict[Place, str] = {}
        self.height = self.width = self.characters = 0
        self._units = units
        self._lengths = lengths
        self._row = self._column = -1
        self._tag = self._type = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        self._tag = tag
        if tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "c":
            self._enter(attributes)
        elif tag == "f" and self._type != "str":
            self.faults[self._row, self._column] = "#FORMULA!"
        if tag in ("v", "is", "f"):
            self.height = max(self.height, self._row + 1)
            self.width = max(self.width, self._column + 1)

    def text(self, text: str) -> None:
        if self._tag != "v" or text.isspace():
            return
        self.faults.pop((self._row, self._column), None)
        if self._type == "e":
            self.faults[self._row, self._column] = text
        elif self._type == "s":
            self.characters += self._lengths[int(text)]

    def _enter(self, cell: Attributes) -> None:
        self._column += 1
        if address := _ADDRESS.fullmatch(cell.get("r", "")):
            letters = enumerate(reversed(address[1].upper()))
            self._column = sum((ord(letter) - 64) * 26**power for power, letter in letters) - 1
            self._row = int(address[2]) - 1
        elif "r" in cell:
            raise ValueError(cell["r"])
        self._type, style = cell.get("t", "n"), int(cell.get("s", 0))
        if style < len(self._units) and self._units[style]:
            self.units[self._row, self._column] = self._units[style]


class _Package:
    """The XML files of a workbook."""

    def __init__(self, archive: ZipFile, file: object) -> None:
        self._archive = archive
        self._file = file
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise self._over(f"{MAX_UNPACKED_BYTES / 1e6:g} MB unpacked")
        if archive.testzip():  # the sizes are only true of an archive that is whole
            raise BadZipFile

    def surveys(self) -> dict[str, _Survey]:
        """A survey of each visible sheet of cells."""
        units, lengths = self._units(), self._string_lengths()
        surveys = {}
        for name, part in self._sheets():
            survey = surveys[name] = _Survey(self._file, units, lengths)
            self._parse(part, survey.start, survey.text)
            if sum(each.height * each.width for each in surveys.values()) > MAX_CELLS:
                raise self._over(f"{MAX_CELLS:,} cells, counting the empty ones between them")
            if sum(each.characters for each in surveys.values()) > MAX_TEXT:
                raise self._over(f"{MAX_TEXT:,} characters")
        return surveys

    def _sheets(self) -> Iterator[tuple[str, str]]:
        parts = {
            about["Id"]: about["Target"]
            for tag, about in self._elements("xl/_rels/workbook.xml.rels")
            if tag == "Relationship" and about["Type"].endswith("/worksheet")
        }
        for tag, about in self._elements("xl/workbook.xml"):
            part = next((parts.get(id) for key, id in about.items() if key.endswith(":id")), None)
            if tag == "sheet" and part and about.get("state", "visible") == "visible":
                yield about["name"], "xl/" + part.lstrip("/").removeprefix("xl/")

    def _units(self) -> list[str]:
        """By style, the unit that it shows after a number."""
        formats, units, in_cell_styles = dict(_BUILT_IN_FORMATS), [], False
        for tag, about in self._elements("xl/styles.xml"):
            if tag == "numFmt":
                formats[about["numFmtId"]] = about["formatCode"]
            elif tag.endswith("Xfs"):
                in_cell_styles = tag == "cellXfs"
            elif tag == "xf" and in_cell_styles:
                units.append(_unit_in(formats.get(about.get("numFmtId", ""), "")))
        return units

    def _string_lengths(self) -> list[int]:
        """Many cells may share one long string, which the archive then holds only once."""
        lengths: list[int] = []

        def start(tag: str, about: Attributes) -> None:
            if tag == "si":
                lengths.append(0)
            elif tag == "sst" and int(about.get("uniqueCount", 0)) > MAX_CELLS:
                raise self._over(f"{MAX_CELLS:,} cells")

        def text(text: str) -> None:
            if lengths:
                lengths[-1] += len(text)

        self._parse("xl/sharedStrings.xml", start, text)
        return lengths

    def _elements(self, part: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []

        def start(tag: str, about: Attributes) -> None:
            found.append((tag, about))
            if len(found) > MAX_CELLS // 10:
                raise self._over(f"{MAX_CELLS // 10:,} styles and names")

        self._parse(part, start, None)
        return found

    def _parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        text: Callable[[str], None] | None,
    ) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = lambda tag, about: start(tag.rpartition(":")[2], about)
        parser.CharacterDataHandler = text
        parser.EntityDeclHandler = self._refuse_entity
        for name in self._archive.namelist():
            if name.lower() == part.lower():
                with self._archive.open(name) as stream:
                    parser.ParseFile(stream)

    def _refuse_entity(self, *_: object) -> None:
        raise self._over("0 XML entity declarations")

    def _over(self, limit: str) -> InputError:
        return InputError(f"the workbook is over the limit of {limit}", self._file)


def _unit_in(format: str) -> str:
    """`%` if the format shows hundredths, or else a space and the text that it shows last."""
    format = format.partition(";")[0]
    if "%" in _LITERAL.sub("", format):
        return "%"
    shown = _SHOWN_UNIT.fullmatch(format)
    unit = _LITERAL.sub(r"\1\2", shown[1]).strip() if shown else ""
    return f" {unit[:20]}" if unit else ""


def _text(sheet: CalamineSheet, survey: _Survey) -> str:
    rows = [[""] * survey.width for _ in range(survey.height)]
    for row, values in enumerate(sheet.to_python(skip_empty_area=False)[: survey.height]):
        for column, value in enumerate(values[: survey.width]):
            if value != "":
                rows[row][column] = _cell(value, survey.units.get((row, column), ""))
    for (row, column), fault in survey.faults.items():
        rows[row][column] = fault
    room = MAX_TEXT
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        for cells in rows[top + 1 : bottom + 1] if column < survey.width else ():
            cells[column] = rows[top][column]
            if (room := room - len(cells[column]) - 10) < 0:
                raise InputError("the workbook is over the limit on merged cells", survey.file)
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(rows)
    return output.getvalue()


def _cell(value: object, unit: str) -> str:
    if isinstance(value, timedelta):
        return f"{value.total_seconds()} s"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return re.sub(r"\r\n?|\n", "\u2028", str(value))  # a line break that starts no new row
    number = Decimal(f"{value:.15g}") * (100 if unit == "%" else 1)  # Excel keeps 15 digits
    return f"{number.normalize():f}{unit}"
