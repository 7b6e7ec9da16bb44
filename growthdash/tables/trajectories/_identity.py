"""Which rows are one fish. An id that two fish share is noticed, and they are never merged."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from growthdash.tables import _values
from growthdash.tables._report import Report, name_some
from growthdash.tables.choices import AmbiguityError, Question
from growthdash.tables.table import Table
from growthdash.tables.trajectories._columns import Columns

# A rarer clash is more likely a slip than a way of numbering, unless a name explains it.
_RARE = 1e-3
_MOST_ID_COLUMNS = 4


@dataclass(frozen=True)
class Identity:
    """The fish (from 0) of each of the rows given, and each fish's first row, name and clash."""

    columns: tuple[str, ...]
    fish: np.ndarray
    first_rows: np.ndarray
    names: np.ndarray
    repeated: np.ndarray


def with_clean_ids(table: Table, columns: Columns, report: Report) -> Table:
    """The table with 7.0 as 7, and each id repeated if it is only on its fish's first row."""
    cells = table.cells.copy(deep=False)
    for header in columns.ids:
        ids = pd.Series(table.convert(header, lambda text: re.sub(r"^(\d+)[.,]0$", r"\1", text)))
        blank = ids == ""
        if columns.age and not blank[0] and blank.mean() >= 0.5:
            ids = ids.mask(blank).ffill()
            report.warnings.append(
                f"Rows with a blank “{header}” are taken as the fish above them."
            )
        cells[header] = pd.Categorical(ids)
    return replace(table, cells=cells)


def identify(
    table: Table,
    rows: np.ndarray,
    ages: np.ndarray | None,
    ids: tuple[str, ...],
    *,
    spare: list[str],
    lifelong: list[str],
    report: Report,
) -> Identity:
    """Group `rows` (positions in the table) into fish.

    `ages` is None for a wide table, whose rows are all different fish. Columns from `spare` join
    the `ids` where they tell apart fish that clash: those with two sizes at one age, or with two
    values in a `lifelong` column.
    """
    moments = np.zeros(len(rows), dtype=int) if ages is None else pd.factorize(ages)[0]
    codes = {header: table.distinct(header)[1][rows] for header in (*ids, *spare, *lifelong)}
    fixed = [
        np.where(table.convert(header, _values.is_missing)[rows], -1, codes[header])
        for header in lifelong
    ]

    def clashes(fish: np.ndarray) -> np.ndarray:
        crowded = np.bincount(fish, np.bincount(pair := _join(fish, moments))[pair] > 1) > 0
        return np.any([crowded, *(differs_within(fish, column) for column in fixed)], axis=0)

    def trouble(fish: np.ndarray) -> tuple[int, int]:
        """The rows that repeat an age of their fish, then the fish that clash in any way."""
        return len(fish) - 1 - int(_join(fish, moments).max()), int(clashes(fish).sum())

    fish = np.zeros(len(rows), dtype=int)
    for header in ids:
        fish = _join(fish, codes[header])
    shared, columns = clashes(fish).sum(), list(ids)
    while ids and len(columns) < _MOST_ID_COLUMNS and (clash := clashes(fish)).any():
        scores = {}
        now, enough = trouble(fish), _fewest_fish(fish, moments, clash)
        for header in spare:
            finer = _join(fish, codes[header])
            # A column that changes with age would cut every fish into pieces.
            if finer.max() < 1.02 * enough and (left := trouble(finer)) < now:
                named = not any(map(_values.is_number, table.distinct(header)[0]))
                if named or clash.mean() >= _RARE:
                    scores[header] = (left, len(table.distinct(header)[0]))
        if not scores:
            break
        columns.append(min(scores, key=scores.__getitem__))
        fish = _join(fish, codes[columns[-1]])
    if len(columns) > len(ids):
        report.warnings.append(
            f"{shared:,} of the ids in “{ids[0]}” belong to more than one fish, so a fish is "
            f"identified by {' + '.join(columns)}."
        )
    return _named(table, rows, fish, clashes(fish), tuple(columns), ages is None, report)


def differs_within(fish: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """The fish whose rows have more than one code. A negative code is a missing value."""
    known = codes >= 0
    any_code = np.zeros(fish.max() + 1, dtype=int)
    any_code[fish[known]] = codes[known]
    return np.bincount(fish, known & (codes != any_code[fish])) > 0


def _join(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """A number for each different pair, in the order of appearance."""
    return pd.factorize(first.astype(np.int64) * (int(second.max()) + 1) + second)[0]


def _fewest_fish(fish: np.ndarray, moments: np.ndarray, clash: np.ndarray) -> int:
    """How many fish it takes to explain the clashes."""
    pair = _join(fish, moments)
    most = 1 + clash.astype(int)
    np.maximum.at(most, fish, np.bincount(pair)[pair])
    return int(most.sum())


def _named(
    table: Table,
    rows: np.ndarray,
    fish: np.ndarray,
    clash: np.ndarray,
    columns: tuple[str, ...],
    wide: bool,
    report: Report,
) -> Identity:
    if not columns and not wide and clash.any():
        text = (
            f"No column of fish ids was found among: {name_some(table.headers, 30)}. "
            "Choose the id column, or name it “id” in the file."
        )
        raise AmbiguityError(Question("id_column", text, tuple((h, h) for h in table.headers)))
    if wide:
        fish, clash = np.arange(len(rows)), clash[fish]
    first_rows = rows[np.unique(fish, return_index=True)[1]]
    parts = [table.convert(header, str)[first_rows].tolist() for header in columns]
    names = [" / ".join(name) for name in zip(*parts, strict=True)] or [""] * len(first_rows)
    if columns and clash.any():
        outcome = (
            "Each row is kept as a fish of its own."
            if wide
            else "They have two sizes at one age, or two cohorts or species, and are not fitted. "
            "If they are different fish, add the column that tells them apart to the id columns."
        )
        listed = dict.fromkeys(np.array(names)[clash].tolist())
        report.warnings.append(f"Repeated ids ({len(listed):,}): {name_some(listed)}. {outcome}")
    for place in np.flatnonzero(clash if wide else []):
        names[place] = f"{names[place]} (row {table.cells.index[first_rows[place]]})".strip()
    labels = np.array([name or "1" for name in names])
    return Identity(columns, fish, first_rows, labels, clash & (not wide))
