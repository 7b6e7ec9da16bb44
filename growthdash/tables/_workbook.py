"""Read xlsx, xls and ods workbooks, and find the sheet with the data."""

import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from python_calamine import CalamineWorkbook

from growthdash.errors import InputError
from growthdash.tables._grid import Grid, build_grid
from growthdash.tables._layout import find_table
from growthdash.tables._report import name_some
from growthdash.tables._sheet_sizes import Extent
from growthdash.tables._vocabulary import names_age_and_length
from growthdash.tables.table import Table


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return not {"xl/workbook.xml", "content.xml"}.isdisjoint(archive.namelist())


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
        # An xls file cannot be measured before it is loaded.
        extent = Extent(title, sheet.end[0] + 1, sheet.end[1] + 1)
        for row in sheet.iter_rows():
            if not extent.is_nearly_empty():
                break
            extent.filled += len(row) - row.count("")
        extent.check()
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
