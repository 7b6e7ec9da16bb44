"""Read xlsx, xls and ods workbooks, and find the sheet with the data."""

import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from growthdash.errors import InputError
from growthdash.tables._grid import Grid, build_grid
from growthdash.tables._layout import find_table
from growthdash.tables._sheet_marks import Marks, read_marks
from growthdash.tables._sheet_sizes import Extent
from growthdash.tables._sheets import choose_sheet
from growthdash.tables.table import Table


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return not {"xl/workbook.xml", "content.xml"}.isdisjoint(archive.namelist())


def read_workbook(
    path: Path,
    name: str,
    *,
    sheet: str | None,
    header_row: int | None,
    progress: Callable[[float], None],
) -> Table:
    """The sheet asked for, or else the longest one with ages and lengths."""
    with _reading(name), path.open("rb") as stream:
        workbook = CalamineWorkbook.from_filelike(stream)
    unchecked: tuple[str, ...] = ()
    try:
        marks = read_marks(path)
    except Exception:  # The values can be sound in a file that a stricter reader refuses.
        marks = {}
        unchecked = ("The workbook could not be checked for hidden rows and error cells.",)

    def read(title: str) -> Table:
        own = marks.get(title, Marks())
        table = find_table(_grid(workbook, title, own, name), name, header_row=header_row)
        rows = table.cells.index.to_numpy()
        starts, ends = np.sort(np.array(own.hidden, dtype=float).reshape(-1, 2), axis=0).T
        hidden = np.searchsorted(starts, rows - 1, "right") > np.searchsorted(
            ends, rows - 1, "right"
        )
        return replace(table, hidden_rows=rows[hidden], warnings=(*unchecked, *table.warnings))

    hidden = [s.name for s in workbook.sheets_metadata if s.visible != SheetVisibleEnum.Visible]
    sheets = tuple(workbook.sheet_names)
    return choose_sheet(sheets, read, name, sheet=sheet, progress=progress, hidden=hidden)


def _grid(workbook: CalamineWorkbook, title: str, marks: Marks, name: str) -> Grid:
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
        return build_grid(_rows(sheet, sheet.end[1], marks))


def _rows(sheet: CalamineSheet, last_column: int, marks: Marks) -> Iterator[list[str]]:
    """The rows as a spreadsheet shows them, with a merged cell's value in each of its rows."""
    merged = [(a[0], b[0], a[1]) for a, b in sheet.merged_cell_ranges or ()] + marks.merged
    spans: dict[int, list[tuple[int, int]]] = {}
    for first, last, column in merged:
        if last > first:
            spans.setdefault(first, []).append((last, column))
    texts: dict[int, dict[int, str]] = {}
    for (row, column), text in marks.texts.items():
        texts.setdefault(row, {})[column] = text
    running: dict[int, tuple[int, str]] = {}
    for number, values in enumerate(sheet.iter_rows()):
        cells = [_text(value) for value in values]
        start = last_column + 1 - len(cells)
        running = {column: span for column, span in running.items() if span[0] >= number}
        shown = {column: text for column, (_, text) in running.items()} | texts.get(number, {})
        for column, text in shown.items():
            if start <= column <= last_column:
                cells[column - start] = text
        for last, column in spans.get(number, ()):
            if start <= column <= last_column:
                running[column] = last, cells[column - start]
        yield cells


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
