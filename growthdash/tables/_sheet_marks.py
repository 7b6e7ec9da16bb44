"""What a sheet shows beyond its values: hidden rows, merged cells, errors and unsaved formulas.

The library that reads the values reports little of this, so the sheet is read once more.
"""

import io
import re
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO
from xml.parsers import expat

import xlrd

from growthdash.tables._sheet_sizes import column_number, xlsx_titles
from growthdash.tables._values import UNSAVED_FORMULA

# Parsing every cell takes several times as long as reading its value.
_WORTH_PARSING = re.compile(rb"""hidden=["'](?:1|true)|\bt=["']e["']|[<:]f[ >/]|\bht=["']0["']""")
_ADDRESS = re.compile(r"([A-Za-z]{1,7})([0-9]{1,10})")


@dataclass
class Marks:
    """Rows and columns count from 0. `hidden` has runs of rows, each without its end.

    `merged` has the first row, the last row and the column of cells that span several rows.
    `texts` is what to show in place of the values of some cells, by row and column.
    """

    hidden: list[tuple[int, int]] = field(default_factory=list)
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    texts: dict[tuple[int, int], str] = field(default_factory=dict)


def read_marks(path: Path) -> dict[str, Marks]:
    """The marks of each sheet that has any."""
    with path.open("rb") as head:
        if head.read(2) != b"PK":
            return _xls(path)
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            with archive.open("content.xml") as stream:
                return _ods(stream)
        titles, marks = xlsx_titles(archive), {}
        uncalculated = re.search(rb"fullCalcOnLoad=.(1|true)", archive.read("xl/workbook.xml"))
        for member in archive.namelist():
            title = titles.get(member.rpartition("/")[2])
            if title is not None and _has_marks(archive, member):
                with archive.open(member) as stream:
                    marks[title] = _xlsx(stream, bool(uncalculated))
        return marks


def _has_marks(archive: zipfile.ZipFile, member: str) -> bool:
    tail = b""
    with archive.open(member) as stream:
        while block := stream.read(1 << 20):
            if _WORTH_PARSING.search(tail + block):
                return True
            tail = block[-16:]
    return False


def _xlsx(stream: IO[bytes], uncalculated: bool) -> Marks:
    marks = Marks()
    formulas: dict[tuple[int, int], str | None] = {}
    row = column = -1
    kind, value, inside = "", None, False

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, kind, value, inside
        tag = tag.rpartition(":")[2]
        inside = tag == "v"
        if tag == "row":
            row, column = int(attributes.get("r", row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true") or attributes.get("ht") == "0":
                marks.hidden.append((row, row + 1))
        elif tag == "c":
            address = _ADDRESS.fullmatch(attributes.get("r", ""))
            column = column_number(address[1].encode()) - 1 if address else column + 1
            kind, value = attributes.get("t", "n"), None
        elif tag == "f":
            formulas[row, column] = None
        elif tag == "is" or (inside and kind == "str"):
            value = ""  # A formula can give an empty text.

    def letters(text: str) -> None:
        nonlocal value
        if inside:
            value = (value or "") + text.strip()

    def end(tag: str) -> None:
        if tag.rpartition(":")[2] == "c":
            if kind == "e" and value:
                marks.texts[row, column] = value
            if (row, column) in formulas:
                formulas[row, column] = value

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = letters
    parser.ParseFile(stream)
    # Some programs store a zero for every formula, and leave it to the spreadsheet to calculate.
    all_zero = uncalculated and set(formulas.values()) <= {"0", "0.0", None}
    marks.texts |= {
        cell: UNSAVED_FORMULA for cell, own in formulas.items() if own is None or all_zero
    }
    return marks


def _ods(stream: IO[bytes]) -> dict[str, Marks]:
    sheets: dict[str, Marks] = {}
    marks, row, height, column = Marks(), 0, 0, 0
    error: tuple[int, int] | None = None

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal marks, row, height, column, error
        if tag == "table:table":
            marks, row, height = sheets.setdefault(attributes.get("table:name", ""), Marks()), 0, 0
        elif tag == "table:table-row":
            row, column = row + height, 0
            height = int(attributes.get("table:number-rows-repeated", 1))
            if attributes.get("table:visibility") in ("filter", "collapse"):
                marks.hidden.append((row, row + height))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            error = (row, column) if attributes.get("calcext:value-type") == "error" else None
            if (rows := int(attributes.get("table:number-rows-spanned", 1))) > 1:
                marks.merged.append((row, row + rows - 1, column))
            if (
                "table:formula" in attributes
                and "office:value-type" not in attributes
                and not error
            ):
                marks.texts[row, column] = UNSAVED_FORMULA
            column += int(attributes.get("table:number-columns-repeated", 1))
        elif tag == "text:p":  # LibreOffice gives an empty result no type, but a paragraph.
            marks.texts.pop((row, column - 1), None)

    def letters(text: str) -> None:
        if error and text.strip():
            marks.texts[error] = marks.texts.get(error, "") + text.strip()

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = start, letters
    parser.ParseFile(stream)
    return sheets


def _xls(path: Path) -> dict[str, Marks]:
    sheets = {}
    with xlrd.open_workbook(
        file_contents=path.read_bytes(),
        formatting_info=True,
        ragged_rows=True,
        logfile=io.StringIO(),
    ) as book:
        for sheet in book.sheets():
            sheets[sheet.name] = marks = Marks()
            marks.hidden = [(row, row + 1) for row, own in sheet.rowinfo_map.items() if own.hidden]
            for row in range(sheet.nrows):
                for column, kind in enumerate(sheet.row_types(row)):
                    if kind == xlrd.XL_CELL_ERROR:
                        code = sheet.cell_value(row, column)
                        marks.texts[row, column] = xlrd.error_text_from_code.get(code, "#VALUE!")
    return sheets
