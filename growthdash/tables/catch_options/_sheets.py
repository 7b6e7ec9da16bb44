"""The cells of every table in a file, a workbook, a zip or a folder, before they have a meaning."""

import dataclasses
import io
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from python_calamine import CalamineWorkbook
from xlsxwriter.utility import xl_rowcol_to_cell

from growthdash.errors import InputError
from growthdash.tables import _text, _workbook, limits, reading
from growthdash.tables._encoding import detect_encoding
from growthdash.tables._sheet_marks import Marks
from growthdash.tables._sheet_sizes import check_sheet_sizes

MAX_TABLE_BYTES = 5_000_000
_MOST_TABLES = 200


class NoAssessmentError(InputError):
    """The file holds something else, perhaps single fish."""


@dataclasses.dataclass(frozen=True)
class Sheet:
    """`name` is what messages call it, and `title` its own name without folder or ending."""

    name: str
    title: str
    rows: list[list[str]]
    delimiter: str | None = None

    def cell(self, row: int, column: int) -> str:
        """Where a cell is, as a spreadsheet or a text editor shows it. Both count from 0."""
        if self.delimiter == " ":
            return f"{self.name}, line {row + 1}, value {column + 1}"
        return f"{self.name}, cell {xl_rowcol_to_cell(row, column)}"


def read_sheets(path: Path, name: str) -> tuple[list[Sheet], list[str]]:
    """The sheets, and the names of the files beside them that could not be read as tables."""
    sheets, unread = [], []
    try:
        with tempfile.TemporaryDirectory(prefix="growthdash-") as folder:
            members = list(_members(path, name, Path(folder)))
            for member, own in members:
                try:
                    sheets += _sheets(member, own)
                except InputError:
                    if len(members) == 1:
                        raise
                    unread.append(f"“{own}”")
    except OSError as error:
        raise InputError(f"“{name}” cannot be read: {error.strerror or error}.") from error
    return sheets, unread


def _members(path: Path, name: str, scratch: Path) -> Iterator[tuple[Path, str]]:
    if path.is_dir():
        files = [each for each in sorted(path.iterdir()) if each.is_file()]
        tables = [each for each in files if each.suffix.lower() in reading._TABLE_SUFFIXES]
        yield from ((each, each.name) for each in tables if not each.name.startswith((".", "~$")))
        return
    if not reading._head(path).startswith(reading._ZIP):
        yield path, name
        return
    with reading._unpacking(name), zipfile.ZipFile(path) as archive:
        if _workbook.is_workbook(archive):
            yield path, name
            return
        sizes = reading._table_sizes(archive, name)
        limits.check_count(len(sizes), _MOST_TABLES, "tables")
        for number, member in enumerate(sizes):
            with archive.open(member) as packed:
                (scratch / str(number)).write_bytes(packed.read(MAX_TABLE_BYTES + 1))
            yield scratch / str(number), member


def _sheets(path: Path, name: str) -> list[Sheet]:
    if path.stat().st_size > MAX_TABLE_BYTES:
        raise NoAssessmentError(
            f"“{name}” is larger than {MAX_TABLE_BYTES / 1e6:g} MB, too large for a table at age."
        )
    head, title = reading._head(path), PurePosixPath(name).stem
    if head.startswith((*reading._PACKED, *reading.R_MARKS)):
        raise NoAssessmentError(f"Save the tables of “{name}” as CSV or Excel, zipped if you like.")
    if head.startswith((*reading._ZIP, reading._XLS)):
        return _workbook_sheets(path, name)
    content = path.read_bytes()
    text = content.decode(detect_encoding(io.BytesIO(content)), errors="replace")
    lines = text.lstrip("\ufeff").splitlines()
    delimiter = _text._find_delimiter(lines[:200])
    if lowestoft_header([line.replace(",", " ").split() for line in lines[:5]]):
        rows = [line.partition("#")[0].replace(",", " ").split() for line in lines[1:]]
        return [Sheet(f"“{name}”", title, [lines[:1], *rows], " ")]
    rows = [[cell.strip() for cell in row] for row in _text._rows_by_line(lines, delimiter)]
    return [Sheet(f"“{name}”", title, rows, delimiter)]


def _workbook_sheets(path: Path, name: str) -> list[Sheet]:
    if reading._head(path).startswith(reading._ZIP):
        with reading._unpacking(name), zipfile.ZipFile(path) as archive:
            check_sheet_sizes(archive)
    with _workbook._reading(name), path.open("rb") as stream:
        workbook = CalamineWorkbook.from_filelike(stream)
    sheets = []
    for title in workbook.sheet_names:
        grid = _workbook._grid(workbook, title, Marks(), name)
        # The grid starts at the first column in use, and cells are named from column A.
        start = workbook.get_sheet_by_name(title).start
        margin = [""] * (start[1] if start else 0)
        rows = [margin + grid.row(row) for row in range(len(grid))]
        if len(workbook.sheet_names) == 1:
            sheets.append(Sheet(f"“{name}”", f"{PurePosixPath(name).stem}\n{title}", rows))
        else:
            sheets.append(Sheet(f"sheet “{title}” of “{name}”", title, rows))
    return sheets


def lowestoft_header(rows: list[list[str]]) -> tuple[int, range, range, int] | None:
    """A Lowestoft file's code for its contents, its years and ages, and the code for its layout."""
    try:
        (_, code), (first, last), (young, old), (layout,) = (
            map(int, row[:count]) for row, count in zip(rows[1:5], (2, 2, 2, 1), strict=True)
        )
    except ValueError:
        return None
    if 1800 < first <= last < 2200 and 0 <= young <= old < 200 and layout in (1, 2, 3, 5):
        return code, range(first, last + 1), range(young, old + 1), layout
    return None
