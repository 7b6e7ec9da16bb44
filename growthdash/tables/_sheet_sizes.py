"""Refuse a sheet that would exhaust the memory, before it is loaded.

A sheet is held as a full rectangle, so one far stray cell costs as much as a full sheet.
"""

import re
import zipfile
from contextlib import suppress
from dataclasses import dataclass
from typing import IO
from xml.parsers import expat

from growthdash.errors import InputError
from growthdash.tables import limits

# Formatted but empty cells often run to the sheet's edge, and cost nothing.
_FILLED_CELL = re.compile(
    rb"""[<:]c\s[^<>]{0,200}?\br=["']([A-Za-z]{1,7})([0-9]{1,10})[^<>]*+(?<!/)>(?!</)"""
)
_ALWAYS_READ_CELLS = 1_000_000
_CELLS_FOR_EACH_FILLED = 50


@dataclass
class Extent:
    """How far the filled cells of a sheet reach, and how many they are."""

    title: str
    rows: int = 0
    columns: int = 0
    filled: int = 0

    def is_nearly_empty(self) -> bool:
        room = max(_ALWAYS_READ_CELLS, _CELLS_FOR_EACH_FILLED * self.filled)
        return self.rows * self.columns > room

    def check(self) -> None:
        if self.is_nearly_empty():
            raise InputError(
                f"Sheet “{self.title}” reaches to row {self.rows:,} and column "
                f"{_column_letters(self.columns)}, but is nearly empty. A stray cell in a sheet "
                "does that. Delete the rows and columns beyond your data, or save it as CSV."
            )
        what = "cells, full or blank, in a sheet"
        limits.check_count(self.rows * self.columns, limits.MAX_SHEET_CELLS, what)

    def check_so_far(self) -> None:
        """More filled cells may follow, but nothing makes a sheet smaller."""
        if self.rows * self.columns > limits.MAX_SHEET_CELLS:
            self.check()


def check_sheet_sizes(archive: zipfile.ZipFile) -> None:
    """Check every sheet of an xlsx or ods workbook."""
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check_size(unpacked, limits.MAX_UNPACKED_BYTES, "The unpacked workbook")
    titles = xlsx_titles(archive)
    for member in archive.infolist():
        with archive.open(member) as stream:
            if member.filename == "content.xml":
                _check_ods(stream)
            elif not member.filename.endswith("calcChain.xml"):
                file = member.filename.rpartition("/")[2]
                _check_xlsx(stream, titles.get(file, file))


def xlsx_titles(archive: zipfile.ZipFile) -> dict[str, str]:
    """The sheets' titles by the names of their files, as far as the workbook tells."""
    titles, files = {}, {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag == "sheet":
            titles[attributes["r:id"]] = attributes["name"]
        elif tag == "Relationship":
            files[attributes["Id"]] = attributes["Target"].rpartition("/")[2]

    for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"):
        parser = expat.ParserCreate()
        parser.StartElementHandler = start
        with suppress(expat.ExpatError, LookupError), archive.open(name) as stream:
            parser.ParseFile(stream)
    return {files[link]: title for link, title in titles.items() if link in files}


def _check_xlsx(stream: IO[bytes], title: str) -> None:
    extent, tail = Extent(title), b""
    while block := stream.read(1 << 20):
        if addresses := _FILLED_CELL.findall(tail + block):
            letters, numbers = map(set, zip(*addresses, strict=True))
            extent.columns = max(extent.columns, *map(column_number, letters))
            extent.rows = max(extent.rows, *map(int, numbers))
            extent.filled += len(addresses)
            extent.check_so_far()
        tail = block[-256:]
    extent.check()


def _check_ods(stream: IO[bytes]) -> None:
    extent = Extent("")
    row = column = height = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal extent, row, column, height
        if tag == "table:table":
            extent.check()
            extent, row = Extent(attributes.get("table:name", "")), 0
        elif tag == "table:table-row":
            height = int(attributes.get("table:number-rows-repeated", 1))
            row, column = row + height, 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            width = int(attributes.get("table:number-columns-repeated", 1))
            column += width
            if any(name.startswith("office:") for name in attributes):
                extent.rows, extent.columns = row, max(extent.columns, column)
                extent.filled += height * width
                extent.check_so_far()

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    try:
        parser.ParseFile(stream)
    except (expat.ExpatError, LookupError) as error:
        raise InputError("The ods workbook is damaged or protected by a password.") from error
    extent.check()


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters.upper()[::-1]))


def _column_letters(number: int) -> str:
    before, last = divmod(number - 1, 26)
    return (_column_letters(before) if before > 0 else "") + chr(65 + last)
