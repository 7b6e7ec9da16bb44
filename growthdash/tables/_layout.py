"""Find the table among a file's rows: its header, its body, and the rows that are neither."""

import contextlib
import math
from collections import Counter

import numpy as np
import pandas as pd

from growthdash.errors import InputError
from growthdash.tables._grid import Grid, factorize
from growthdash.tables._header_row import find_header
from growthdash.tables._report import name_rows, name_some
from growthdash.tables._units import is_unit
from growthdash.tables._values import is_missing, is_number, number
from growthdash.tables._vocabulary import STATISTICS, TOTALS, names_age_and_length, rank
from growthdash.tables._words import key
from growthdash.tables.table import Table

ROWS_SEARCHED = 200
_RECORD_HEADERS = ("recordtype", "recordheader")
_SUMMARY_STARTS = {word[:3] for word in TOTALS | STATISTICS} | {"i a", "st.", "s.d", "s.e"}


class NoTableError(InputError):
    """The rows hold no table, which in a workbook another sheet may."""


def find_table(
    grid: Grid, name: str, *, record_type: str | None = None, header_row: int | None = None
) -> Table:
    """The table in a grid; of a DATRAS exchange file, the one of a record type (CA by default).

    `header_row` counts from 1, and is 0 for a table without a header.
    """
    filled = grid.filled() if len(grid) else np.zeros(0, dtype=bool)
    if not filled.any():
        raise NoTableError(f"“{name}” is empty.")
    rows = np.flatnonzero(filled)
    stacks = _stacks(grid, rows)
    sheet, notes, aside = None, [], {}
    if len(stacks) > 1:
        sheet = record_type or ("CA" if "CA" in stacks else next(iter(stacks)))
        if sheet not in stacks:
            raise NoTableError(f"There are no {sheet} records, only {name_some(stacks)}.")
        others = [f"{len(part) - 1:,} {kind}" for kind, part in stacks.items() if kind != sheet]
        notes.append(f"Read the {sheet} records; the file also has {name_some(others)} records.")
        rows = stacks[sheet]
    else:
        aside["blank row"] = np.flatnonzero(~filled[: rows[-1]])

    if header_row is None:
        top, has_header = find_header([grid.row(row) for row in rows[:ROWS_SEARCHED]])
    else:
        top, has_header = _chosen_header(grid, rows, header_row, name)
    aside["above the header"] = rows[:top]
    names = grid.row(rows[top]) if has_header else [""] * len(grid.row(rows[top]))
    body = rows[top + has_header :]
    if not len(body):
        raise NoTableError(f"“{name}” has a header but no rows of data.")

    width = _width(grid, body, names)
    names = (names + [""] * width)[:width]
    ragged = grid.widths(body) != width
    aside["more or fewer fields than the header"] = misfits = body[ragged]
    if ragged.all():
        raise NoTableError(
            f"No row of “{name}” has the {width} fields of its header; row {body[0] + 1} has "
            f"{len(grid.row(body[0]))}. Look for a missing header, or for decimal commas in a "
            "file that is also separated by commas."
        )
    body = body[~ragged]
    warnings = []
    if len(misfits):
        warnings.append(
            f"Left out, with more or fewer than the header's {width} fields: "
            f"{name_rows(misfits + 1)}."
        )
    if has_header:
        repeats = _copies(grid, body, rows[top], width)
        aside["repeated header"], body = body[repeats], body[~repeats]
        end = _next_header(grid, body, names)
        if end < len(body):
            warnings.append(
                f"Row {body[end] + 1} starts another table with a different header, which was "
                "not read. Give both the same header, or save them separately."
            )
        aside["under a different header"], body = body[end:], body[:end]
    elif header_row is None:
        warnings.append("No header was found, so the columns are numbered.")
    # A header that is merged over two rows stands in both.
    below = zip(grid.row(body[0]), names, strict=False) if len(body) > 1 else ()
    units = ["" if cell == text else cell for cell, text in below]
    if _are_units(units, names):
        units = [unit if is_unit(unit) else "" for unit in units]
        names = [f"{text} {unit}" for text, unit in zip(names, units, strict=True)]
        aside["units under the header"], body = body[:1], body[1:]
    totals = _totals(grid, body, width)
    if totals[: len(body) - totals.sum()].any():
        warnings.append(
            f"Left out, as totals or means among the data: {name_rows(body[totals] + 1)}."
        )
    aside["totals row"], body = body[totals], body[~totals]
    if not len(body):
        raise NoTableError(f"“{name}” has a header but no rows of data.")
    return Table(
        name,
        _cells(grid, body, names),
        _set_aside(grid, aside),
        sheet=sheet,
        sheets=tuple(stacks) if sheet else (),
        warnings=tuple(warnings),
        notes=tuple(notes),
        other_records=_hauls_and_catch(grid, name) if sheet == "CA" else {},
        header_row=int(rows[top]) + 1 if has_header else 0,
    )


def _are_units(cells: list[str], names: list[str]) -> bool:
    """Whether a row has only units, or has no numbers and a unit where a length should be."""
    if any(cells) and all(is_unit(cell) for cell in cells if cell):
        return True
    pairs = zip(cells, names, strict=False)
    return not any(map(is_number, cells)) and any(
        len(cell) > 1 and is_unit(cell) and rank(name, "length") is not None for cell, name in pairs
    )


def _hauls_and_catch(grid: Grid, name: str) -> dict[str, Table]:
    tables = {}
    for kind in ("HH", "HL"):
        with contextlib.suppress(NoTableError):
            tables[kind] = find_table(grid, name, record_type=kind)
    return tables


def _stacks(grid: Grid, rows: np.ndarray) -> dict[str, np.ndarray]:
    """The rows of each record type of an exchange file, header first."""
    if not any(key(grid.row(row)[0]) in _RECORD_HEADERS for row in rows[:ROWS_SEARCHED]):
        return {}
    first = grid.column(rows, 0)
    marks = [code for code in np.unique(first) if key(grid.texts[code]) in _RECORD_HEADERS]
    stacks: dict[str, list[np.ndarray]] = {}
    for part in np.split(rows, np.flatnonzero(np.isin(first, marks)))[1:]:
        if len(part) > 1:
            kind = grid.row(part[1])[0]
            same_kind = stacks.setdefault(kind, [])
            if same_kind and grid.row(same_kind[0][0]) != grid.row(part[0]):
                raise NoTableError(
                    f"The {kind} records have a different header from row {part[0] + 1} on. "
                    "Read the two downloads as separate files."
                )
            same_kind.append(part)
    return {kind: np.concatenate(parts) for kind, parts in stacks.items()}


def _chosen_header(grid: Grid, rows: np.ndarray, header_row: int, name: str) -> tuple[int, bool]:
    if header_row == 0:
        filled = [sum(map(bool, grid.row(row))) for row in rows[:ROWS_SEARCHED]]
        # Title rows are still no data.
        return next(i for i, count in enumerate(filled) if 2 * count > np.median(filled)), False
    if header_row - 1 not in rows:
        raise NoTableError(f"Row {header_row} of “{name}” is empty, so it cannot be the header.")
    return int(np.searchsorted(rows, header_row - 1)), True


def _width(grid: Grid, body: np.ndarray, names: list[str]) -> int:
    """The fields in a row: the header's, unless only a trailing delimiter makes them differ."""
    widths = grid.widths(body)
    usual = int(np.bincount(widths).argmax())
    rows = body[widths == usual]
    unnamed = not any(names[usual:])
    unused = not any(grid.column(rows, extra).any() for extra in range(len(names), usual))
    return usual if unnamed and unused else len(names)


def _copies(grid: Grid, body: np.ndarray, original: int, width: int) -> np.ndarray:
    alike = np.arange(len(body))
    for position in range(min(width, len(grid.row(original)))):
        code = grid.codes[grid.starts[original] + position]
        alike = alike[grid.column(body[alike], position) == code]
    copies = np.zeros(len(body), dtype=bool)
    copies[alike] = True
    return copies


def _next_header(grid: Grid, body: np.ndarray, names: list[str]) -> int:
    """Where a second table starts, whose columns may be in another order; else the body's end."""
    if not names_age_and_length(names):
        return len(body)
    position = next(i for i, name in enumerate(names) if rank(name, "length") is not None)
    column = grid.column(body, position)
    wordy = [code for code in pd.unique(column) if _is_word(grid.texts[code])]
    for place in np.flatnonzero(np.isin(column, wordy))[:ROWS_SEARCHED]:
        row = grid.row(body[place])
        same = list(map(key, row)) == list(map(key, names))
        if names_age_and_length(row) and not same and not any(map(is_number, row)):
            return int(place)
    return len(body)


def _is_word(text: str) -> bool:
    return text[:1].isalpha() and not is_missing(text)


def _totals(grid: Grid, body: np.ndarray, width: int) -> np.ndarray:
    """Rows labelled as totals or statistics, and a last row with the sums of the rows above."""
    totals = np.zeros(len(body), dtype=bool)
    unlabelled = np.arange(len(body))
    for position in range(width):
        column = grid.column(body[unlabelled], position)
        if column.any():
            totals[unlabelled] = _summary_labels(grid, grid.column(body, position))[unlabelled]
        unlabelled = unlabelled[column == 0]
    if len(body) > 5 and not totals.any():
        totals[-1] = _sums_rows_above(grid, body)
    return totals


def _summary_labels(grid: Grid, column: np.ndarray) -> np.ndarray:
    """The cells of a column that say "Total" or "Mean length", and an "SD" or "n" beside those."""
    times = np.bincount(column)
    codes = [code for code in times.nonzero()[0] if _is_summary(grid.texts[code])]
    # "Total" is a value like any other in a column that says how length was measured.
    in_numbers = is_number(grid.texts[column[0]])
    sure = [code for code in codes if key(grid.texts[code]) not in STATISTICS]
    labels = np.isin(column, sure)
    if not in_numbers:
        repeated = column[1:][labels[1:] & (column[1:] == column[:-1])]
        common = [code for code in sure if 4 * times[code] > max(len(column), 4)]
        labels &= ~np.isin(column, [column[0], *np.unique(repeated), *common])
    possible = np.isin(column, codes) & (times[column] <= labels.sum())
    for _ in STATISTICS if labels.any() else ():
        labels[1:] |= labels[:-1] & possible[1:]
        labels[:-1] |= labels[1:] & possible[:-1]
    return labels


def _is_summary(text: str) -> bool:
    # Most identifiers fail the first test, and are too many to split into words.
    if text[:3].lower() not in _SUMMARY_STARTS and len(text) > 3:
        return False
    opens_phrase = key(text.partition(" ")[0]) in TOTALS
    return opens_phrase or key(text) in TOTALS or key(text) in STATISTICS


def _sums_rows_above(grid: Grid, body: np.ndarray) -> bool:
    last = [number(cell) for cell in grid.row(body[-1])]
    positions = [position for position, value in enumerate(last) if value > 0]
    for position in positions:
        if number(grid.texts[grid.column(body[:1], position)[0]]) >= last[position]:
            return False
        times = np.bincount(grid.column(body[:-1], position))
        total = np.nansum([number(grid.texts[code]) * times[code] for code in times.nonzero()[0]])
        if not math.isclose(total, last[position], rel_tol=1e-6):
            return False
    return bool(positions)


def _cells(grid: Grid, body: np.ndarray, names: list[str]) -> pd.DataFrame:
    columns: dict[str, pd.Categorical] = {}
    seen: Counter[str] = Counter()
    starts = grid.starts[body].astype(np.intp)
    for position, name in enumerate(names):
        codes, used = factorize(grid.codes[position:].take(starts))
        base = " ".join(name.split())
        if not base and not used.any():
            continue
        header = base = base or f"Column {position + 1}"
        while header in columns:
            seen[base] += 1
            header = f"{base} ({seen[base] + 1})"
        columns[header] = pd.Categorical.from_codes(codes, grid.texts[used], validate=False)
    return pd.DataFrame(columns, index=body + 1, copy=False)


def _set_aside(grid: Grid, aside: dict[str, np.ndarray]) -> pd.DataFrame:
    rows = np.concatenate(list(aside.values()))
    reasons = np.repeat(np.array(list(aside), dtype=object), [len(part) for part in aside.values()])
    texts = [
        "" if reason == "blank row" else " | ".join(grid.row(row))
        for row, reason in zip(rows, reasons, strict=True)
    ]
    return pd.DataFrame({"reason": reasons, "text": texts}, index=rows + 1).sort_index()
