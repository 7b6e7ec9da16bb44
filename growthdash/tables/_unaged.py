"""The fish that were measured but not aged."""

from dataclasses import dataclass

import numpy as np

from growthdash.tables._evidence import rough_numbers
from growthdash.tables._report import Report
from growthdash.tables.table import Table

_WITHOUT_AGE = ("no age", "age is ", "negative age", "age was estimated")


@dataclass(frozen=True, kw_only=True)
class Unaged:
    """Rows with a length and no age that was read. The arrays are like those of `Fish`."""

    recorded_length: np.ndarray
    count: np.ndarray
    year: np.ndarray | None
    row: np.ndarray


def unaged_fish(
    table: Table, counts: str | None, length: np.ndarray, year: np.ndarray | None, report: Report
) -> Unaged | None:
    """Those among the rows left out. `length` and `year` have a value for every row."""
    parts = [rows for reason, rows in report.left_out.items() if reason.startswith(_WITHOUT_AGE)]
    if not parts:
        return None
    position = np.sort(table.cells.index.get_indexer(np.concatenate(parts)))
    count = rough_numbers(table, counts, position) if counts else np.ones(len(position))
    position, count = position[count > 0], count[count > 0]
    if not len(position):
        return None
    return Unaged(
        recorded_length=length[position],
        count=count,
        year=None if year is None else year[position].astype(np.int64),
        row=report.row_numbers[position],
    )
