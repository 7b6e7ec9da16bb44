"""Read a table from any supported file. The format is found from the content, not the name."""

import bz2
import gzip
import io
import lzma
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import IO, Any

from growthdash.errors import InputError
from growthdash.tables import limits
from growthdash.tables._r_data import R_MARKS, read_r_data
from growthdash.tables._report import name_some
from growthdash.tables._reshaping import reshaped
from growthdash.tables._sheet_sizes import check_sheet_sizes
from growthdash.tables._text import read_text
from growthdash.tables._workbook import is_workbook, read_workbook
from growthdash.tables.table import Table

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_PACKED: dict[bytes, Callable[[Path], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ": lzma.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
}
_XLS = b"\xd0\xcf\x11\xe0"
_NOT_TABLES = {
    b"%PDF": "a PDF document",
    b"{\\rtf": "a text document",
    b"<?xml": "an XML document",
    b"<!doc": "a web page",
    b"<html": "a web page",
}
_TABLE_SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".tab", ".dat", ".xlsx", ".xlsm", ".xls", ".ods"),
    *(".rda", ".rdata", ".rds", ""),
)
_PAPERWORK = ("disclaimer", "readme", "licen", "citation")


def read_table(
    path: Path | str,
    *,
    name: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    header_row: int | None = None,
    progress: Callable[[float], None] | None = None,
) -> Table:
    """Read delimited text, a workbook or an R file, on its own or packed as zip, gz, bz2 or xz.

    `name` is what messages call the file. `sheet` is one of the table's `sheets`; without it the
    data are searched for. `header_row` counts from 1, and is 0 if there is no header.
    `progress` is called with the fraction done.
    """
    path = Path(path)
    name = name or path.name
    progress = progress or _ignore
    try:
        limits.check_size(path.stat().st_size, limits.MAX_FILE_BYTES, f"“{name}”")
        with _unpacked(path, name, sheet) as (inner, member, members):
            inner_sheet = sheet if len(members) < 2 else None
            table = reshaped(_read(inner, name, inner_sheet, encoding, header_row, progress))
    except OSError as error:
        raise InputError(f"“{name}” cannot be read: {error.strerror or error}.") from error
    if len(members) > 1:
        table = replace(table, sheet=member, sheets=members)
        if sheet is None:
            warning = f"Only “{member}”, the largest of {len(members)} files in the zip, was read."
            table = replace(table, warnings=(warning, *table.warnings))
    progress(1.0)
    return table


def read_pasted(text: str) -> Table:
    """Read cells copied from a spreadsheet."""
    limits.check_size(len(text), limits.MAX_FILE_BYTES, "The pasted text")
    stream = io.BytesIO(text.encode(errors="replace"))
    table = read_text(stream, "Pasted cells", record_type=None, encoding="utf-8", progress=_ignore)
    return reshaped(table)


def _ignore(fraction: float) -> None:
    """Stand in for a progress callback."""


def _head(path: Path) -> bytes:
    with path.open("rb") as stream:
        return stream.read(8)


def _read(
    path: Path,
    name: str,
    sheet: str | None,
    encoding: str | None,
    header_row: int | None,
    progress: Callable[[float], None],
) -> Table:
    head = _head(path)
    if head.startswith(R_MARKS):
        return read_r_data(path, name, sheet=sheet, progress=progress)
    if head.startswith(_ZIP):
        with _unpacking(name), zipfile.ZipFile(path) as archive:
            if not is_workbook(archive):
                raise InputError(f"“{name}” holds another archive. Unpack it first.")
            check_sheet_sizes(archive)
    if head.startswith((*_ZIP, _XLS)):
        return read_workbook(path, name, sheet=sheet, header_row=header_row, progress=progress)
    for mark, kind in _NOT_TABLES.items():
        if head.lower().startswith(mark.lower()):
            raise InputError(f"“{name}” is {kind}, not a table. Save the data as xlsx or CSV.")
    with path.open("rb") as stream:
        return read_text(
            stream,
            name,
            record_type=sheet,
            encoding=encoding,
            header_row=header_row,
            progress=progress,
        )


@contextmanager
def _unpacked(
    path: Path, name: str, wanted: str | None
) -> Iterator[tuple[Path, str | None, tuple[str, ...]]]:
    """The file to read, its name in a zip, and the names of all the tables in that zip."""
    head = _head(path)
    if not head.startswith((*_ZIP, *_PACKED)):
        yield path, None, ()
        return
    with tempfile.TemporaryDirectory(prefix="growthdash-") as folder:
        inner, member, members = Path(folder) / "table", None, {}
        with _unpacking(name):
            if not head.startswith(_ZIP):
                inner = path
            else:
                with zipfile.ZipFile(path) as archive:
                    if is_workbook(archive):
                        inner = path
                    else:
                        members = _table_sizes(archive, name)
                        member = _choose(members, wanted)
                        limits.check_size(
                            members[member], limits.MAX_UNPACKED_BYTES, "The unpacked file"
                        )
                        with archive.open(member) as packed:
                            _copy(packed, inner)
            # An R file is itself packed, also inside a zip.
            for mark, unpack in _PACKED.items():
                if _head(inner).startswith(mark):
                    with unpack(inner) as stream:
                        _copy(stream, inner := Path(folder) / "unpacked")
                    break
        yield inner, member, tuple(members)


def _table_sizes(archive: zipfile.ZipFile, name: str) -> dict[str, int]:
    sizes = {}
    for member in archive.infolist():
        path = PurePosixPath(member.filename.lower())
        hidden = path.name.startswith((".", "~$")) or "__macosx" in path.parts
        paperwork = any(word in path.name for word in _PAPERWORK)
        if path.suffix in _TABLE_SUFFIXES and member.file_size and not hidden and not paperwork:
            sizes[member.filename] = member.file_size
    if not sizes:
        holds = name_some(archive.namelist()) or "nothing"
        raise InputError(f"There is no table in “{name}”. It holds: {holds}.")
    return sizes


def _choose(sizes: dict[str, int], wanted: str | None) -> str:
    if wanted is None or len(sizes) == 1:
        return max(sizes, key=sizes.__getitem__)
    if wanted not in sizes:
        raise InputError(f"There is no “{wanted}” in the zip. It holds: {name_some(sizes, 30)}.")
    return wanted


def _copy(stream: IO[bytes], target: Path) -> None:
    with target.open("wb") as copy:
        while block := stream.read(1 << 20):
            copy.write(block)
            limits.check_size(copy.tell(), limits.MAX_UNPACKED_BYTES, "The unpacked file")


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    damage = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError)
    try:
        yield
    except InputError:
        raise
    except (*damage, RuntimeError, ValueError, OverflowError, OSError) as error:
        if isinstance(error, OSError) and error.errno:  # The disk's fault, and not the file's.
            raise
        raise InputError(
            f"“{name}” cannot be unpacked: it is incomplete, damaged or protected by a password."
        ) from error
