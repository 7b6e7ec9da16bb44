"""Which rows are one fish. An id that two fish share is noticed, and they are never merged."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from growthdash.tables._evidence import codes_of, combined
from growthdash.tables._fish_ids import distinguish
from growthdash.tables._report import Report, name_some
from growthdash.tables.choices import AmbiguityError, Question
from growthdash.tables.table import Table
from growthdash.tables.trajectories._columns import Columns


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
    if ages is not None and ids:
        spare = [header for header in spare if not _counts_rows(table, rows, ids, header)]
    found = distinguish(table, rows, moments, ids, spare=spare, lifelong=lifelong)
    shared, columns = found.shared, found.columns
    if len(columns) > len(ids):
        report.warnings.append(
            f"{shared:,} of the ids in “{ids[0]}” belong to more than one fish, so a fish is "
            f"identified by {' + '.join(columns)}."
        )
    return _named(table, rows, found.fish, found.clash, columns, ages is None, report)


def _counts_rows(table: Table, rows: np.ndarray, ids: tuple[str, ...], header: str) -> bool:
    """Whether a column differs in all the rows of an id, as an age does under any header."""
    pieces = combined(*(codes_of(table, name)[rows] for name in (*ids, header)))
    return bool(pieces.max() + 1 > 0.9 * len(rows))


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
