"""Read xlsx, xls and ods workbooks, and find the sheet with the data."""

import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import IO
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from growthdash.errors import InputError
from growthdash.tables import limits
from growthdash.tables._grid import Grid, build_grid
from growthdash.tables._layout import find_table
from growthdash.tables._report import name_some
from growthdash.tables._vocabulary import names_age_and_length
from growthdash.tables.table import Table

_CELL_ADDRESS = re.compile(rb"""[<:]c\s[^<>]{0,200}?\br=["']([A-Za-z]{1,7})([0-9]{1,10})""")


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return not {"xl/workbook.xml", "content.xml"}.isdisjoint(archive.namelist())


def check_sheet_sizes(archive: zipfile.ZipFile) -> None:
    """Refuse a sheet with a far-flung cell, whose rectangle would exhaust the memory."""
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check_size(unpacked, limits.MAX_UNPACKED_BYTES, "The unpacked workbook")
    for member in archive.infolist():
        with archive.open(member) as stream:
            (_check_ods if member.filename == "content.xml" else _check_xlsx)(stream)


def _check_rectangle(rows: int, columns: int) -> None:
    limits.check_count(rows * columns, limits.MAX_SHEET_CELLS, "cells, full or blank, in a sheet")


def _check_xlsx(stream: IO[bytes]) -> None:
    columns, rows, tail = 0, 0, b""
    while block := stream.read(1 << 20):
        if addresses := _CELL_ADDRESS.findall(tail + block):
            letters, numbers = map(set, zip(*addresses, strict=True))
            columns = max(columns, *map(_column_number, letters))
            rows = max(rows, *map(int, numbers))
            _check_rectangle(rows, columns)
        tail = block[-256:]


def _check_ods(stream: IO[bytes]) -> None:
    row = column = columns = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, columns
        if tag == "table:table":
            row = columns = 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            # Formatted but empty cells often run to the sheet's edge, and cost nothing.
            if any(name.startswith("office:") for name in attributes):
                columns = max(columns, column)
                _check_rectangle(row, columns)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    try:
        parser.ParseFile(stream)
    except (expat.ExpatError, LookupError) as error:
        raise InputError("The ods workbook is damaged or protected by a password.") from error


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters.upper()[::-1]))


def read_workbook(
    path: Path, name: str, *, sheet: str | None, progress: Callable[[float], None]
) -> Table:
    """The sheet asked for, or else the longest one with ages and lengths."""
    with _reading(name), path.open("rb") as stream:
        workbook = CalamineWorkbook.from_filelike(stream)
    sheets = tuple(workbook.sheet_names)
    if sheet is not None and sheet not in sheets:
        raise InputError(f"There is no sheet “{sheet}”. The sheets are: {name_some(sheets, 30)}.")

    tables, refusal = {}, InputError(f"“{name}” is empty.")
    wanted = sheets if sheet is None else (sheet,)
    for place, title in enumerate(wanted):
        progress(place / len(wanted))
        grid = _grid(workbook, title, name)
        try:
            tables[title] = find_table(grid, name)
        except InputError as error:
            refusal = error
    if not tables:
        raise refusal

    with_fish = [title for title in tables if names_age_and_length(tables[title].headers)]
    best = max(with_fish or tables, key=lambda title: len(tables[title].cells))
    table = replace(tables[best], sheet=best, sheets=sheets)
    if others := [f"“{title}”" for title in with_fish if title != best]:
        warning = f"Only sheet “{best}” was read. Ages and lengths are also in {name_some(others)}."
        return replace(table, warnings=(warning, *table.warnings))
    if len(wanted) > 1:
        return replace(table, notes=(f"The data were found in sheet “{best}”.", *table.notes))
    return table


def _grid(workbook: CalamineWorkbook, title: str, name: str) -> Grid:
    with _reading(name):
        sheet = workbook.get_sheet_by_name(title)
        if sheet.end is None:
            return build_grid([])
        _check_rectangle(sheet.end[0] + 1, sheet.end[1] + 1)
        return build_grid([_text(cell) for cell in row] for row in sheet.iter_rows())


def _text(cell: object) -> str:
    # Fifteen digits are what a spreadsheet shows; more would turn 0.3 into 0.30000000000000004.
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine's Rust code is not an Exception.
        raise InputError(
            f"“{name}” cannot be opened as a workbook: it is damaged, protected by a password, "
            "or another kind of document. Save it again as xlsx or CSV."
        ) from error
