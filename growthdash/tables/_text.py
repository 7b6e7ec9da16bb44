"""Read delimited text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import BinaryIO, TextIO

import numpy as np

from growthdash.errors import InputError
from growthdash.tables import limits
from growthdash.tables._code_pages import encoding_question
from growthdash.tables._encoding import detect_encoding
from growthdash.tables._grid import Grid, GridBuilder, build_grid
from growthdash.tables._layout import ROWS_SEARCHED, find_table
from growthdash.tables._splitting import split_lines
from growthdash.tables._text_sizes import check_cells, check_different_values
from growthdash.tables._values import is_number
from growthdash.tables._vocabulary import names_age_and_length
from growthdash.tables.table import Table

# Commas and spaces come last because they also occur inside numbers and names.
_DELIMITERS = "\t;|, "
_BLOCK_LETTERS = 1 << 19
# The share of the limit on different values at which the whole file's number is estimated.
_LOOK_AHEAD_AT = 0.05


def read_text(
    stream: BinaryIO,
    name: str,
    *,
    record_type: str | None,
    encoding: str | None,
    header_row: int | None = None,
    progress: Callable[[float], None],
) -> Table:
    """The table in a seekable stream of text, which is closed afterwards."""
    detected = detect_encoding(stream)
    size = max(stream.tell(), 1)
    try:
        text = io.TextIOWrapper(stream, encoding or detected, errors="replace", newline="")
    except (LookupError, ValueError):
        raise InputError(f"“{encoding}” is not a known text encoding.") from None

    def lines(prefix: str = "") -> Iterator[str]:
        text.seek(0)
        yield prefix + text.readline().lstrip("\ufeff")
        yield from iter(text.readline, "")

    looked_ahead = False

    def tick(different: int) -> None:
        nonlocal looked_ahead
        if not looked_ahead and different > _LOOK_AHEAD_AT * limits.MAX_DISTINCT_VALUES:
            looked_ahead = True
            check_different_values(stream, text.encoding, delimiter)
        progress(0.9 * stream.tell() / size)

    # The csv module gives up on a long cell with the same error as on a stray quotation mark.
    csv.field_size_limit(max(csv.field_size_limit(), 2 * limits.MAX_LINE_BYTES))
    warnings = []
    try:
        sample = list(map(_shortened, islice(lines(), ROWS_SEARCHED)))
        delimiter = _find_delimiter(sample)
        if size > limits.MAX_CELLS:
            check_cells(stream, text.encoding, delimiter)
        prefix = f'"Row name"{delimiter}' if _has_row_names(sample, delimiter) else ""
        try:
            grid = _quoted_grid(next(lines(prefix)), text, delimiter, tick)
            width = int(np.median(np.diff(grid.starts)))
            unmatched = any(_holds_rows(cell, delimiter, width) for cell in grid.texts)
        except csv.Error:
            unmatched = True
        if unmatched:
            grid = build_grid(_rows_by_line(lines(prefix), delimiter), tick)
            warnings.append(
                "The file has an unmatched quotation mark, so each line was read as one row."
            )
    except UnicodeError:
        raise InputError(f"The file is not in the encoding {text.encoding}.") from None
    finally:
        text.close()
    if any("\ufffd" in cell for cell in grid.texts):
        warnings.append(f"Some letters are not valid {text.encoding} and are shown as \ufffd.")
    table = find_table(grid, name, record_type=record_type, header_row=header_row)
    guessed = not encoding and not detected.startswith("utf")
    question = encoding_question(table, detected) if guessed else None
    return replace(
        table,
        encoding=text.encoding,
        delimiter=delimiter,
        warnings=(*warnings, *table.warnings),
        questions=(question,) if question else (),
        notes=table.notes + (f"The text was read in code page {detected}.",) * guessed,
    )


def _shortened(line: str) -> str:
    """The start of a long line, with any quotation that the cut leaves open closed."""
    start = line[:20_000]
    return line if start == line else start + '"' * (start.count('"') % 2) + "\n"


def _quoted_grid(first: str, rest: TextIO, delimiter: str, tick: Callable[[int], None]) -> Grid:
    """The rows of `_quoted_rows`, a block of lines at a time for as long as they are plain."""
    builder, block = GridBuilder(tick), first
    while part := split_lines(block, delimiter):
        builder.add_grid(part)
        if not (block := rest.read(_BLOCK_LETTERS) + rest.readline()):
            break
    lines = chain(io.StringIO(block, newline=""), iter(rest.readline, ""))
    builder.add_rows(_quoted_rows(lines, delimiter))
    return builder.finish()


def _quoted_rows(lines: Iterable[str], delimiter: str, strict: bool = True) -> Iterator[list[str]]:
    if delimiter == " ":
        lines = (line.strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _rows_by_line(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    for line in lines:
        try:
            yield next(_quoted_rows([line], delimiter), [])
        except csv.Error:
            yield line.split(None if delimiter == " " else delimiter)


def _has_row_names(lines: list[str], delimiter: str) -> bool:
    """Whether each row starts with the quoted number that R's write.table gives no header."""
    if len(lines) < 2 or not all(re.match(r'"[0-9]+"', line) for line in lines[1:]):
        return False
    header, first = _rows_by_line(lines[:2], delimiter)
    numbers_unquoted = any(map(is_number, lines[1].strip().split(delimiter)))
    return numbers_unquoted and len(first) == len(header) + 1


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    """Whether two stray quotation marks, such as ditto marks, have swallowed rows of data."""
    if "\n" not in cell and "\r" not in cell:
        return False
    rows = [line.split(delimiter) for line in cell.splitlines()]
    fields = [field for row in rows for field in row]
    return len(fields) - len(rows) >= width - 1 > 0 and sum(map(is_number, fields)) >= 2


def _find_delimiter(lines: list[str]) -> str:
    steadiness = {}
    for delimiter in _DELIMITERS:
        try:
            rows = [row for row in _quoted_rows(lines, delimiter, strict=False) if row]
        except csv.Error:
            rows = [row for row in _rows_by_line(lines, delimiter) if row]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        share = widths.total() / max(len(rows), 1)
        if share > 0.5 and delimiter != " " and any(map(names_age_and_length, rows)):
            return delimiter
        has_numbers = any(is_number(cell) for row in rows if len(row) > 1 for cell in row)
        steadiness[delimiter] = (share > 0.5, has_numbers, share > 0.9)
    best = max(steadiness, key=steadiness.__getitem__)
    return best if any(steadiness[best]) else ","
