"""Tell apart fish that share an id, by the other columns of their rows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from growthdash.tables import _values
from growthdash.tables._evidence import codes_of, combined
from growthdash.tables.table import Table

# A rarer clash is more likely a slip than a way of numbering, unless a name explains it.
_RARE = 1e-3
_MOST_ID_COLUMNS = 4


@dataclass(frozen=True)
class Distinguished:
    """The `fish` (from 0) of each row by its `columns`, and the fish that still `clash`.

    `shared` is the number of ids that clashed before columns were added.
    """

    columns: tuple[str, ...]
    fish: np.ndarray
    clash: np.ndarray
    shared: int


def distinguish(
    table: Table,
    rows: np.ndarray,
    moments: np.ndarray,
    ids: tuple[str, ...],
    *,
    spare: list[str],
    lifelong: list[str],
) -> Distinguished:
    """Group `rows` (positions in the table) into fish.

    Columns from `spare` join the `ids` where they tell apart fish that clash: those with two rows
    at one of the `moments`, or with two values in a `lifelong` column.
    """
    codes = {header: codes_of(table, header)[rows] for header in (*ids, *spare, *lifelong)}
    fixed = [
        np.where(table.convert(header, _values.is_missing)[rows], -1, codes[header])
        for header in lifelong
    ]
    moments = pd.factorize(moments, use_na_sentinel=False)[0]

    def clashes(fish: np.ndarray) -> np.ndarray:
        crowded = np.bincount(fish, np.bincount(pair := combined(fish, moments))[pair] > 1) > 0
        return np.any([crowded, *(differs_within(fish, column) for column in fixed)], axis=0)

    def trouble(fish: np.ndarray) -> tuple[int, int]:
        """The rows that repeat a moment of their fish, then the fish that clash in any way."""
        return len(fish) - 1 - int(combined(fish, moments).max()), int(clashes(fish).sum())

    fish = combined(np.zeros(len(rows), dtype=int), *(codes[header] for header in ids))
    shared, columns = int(clashes(fish).sum()), list(ids)
    while ids and len(columns) < _MOST_ID_COLUMNS and (clash := clashes(fish)).any():
        scores = {}
        now, enough = trouble(fish), _fewest_fish(fish, moments, clash)
        for header in spare:
            finer = combined(fish, codes[header])
            # A column that changes with age would cut every fish into pieces.
            if finer.max() < 1.02 * enough and (left := trouble(finer)) < now:
                named = not any(map(_values.is_number, table.distinct(header)[0]))
                if named or clash.mean() >= _RARE:
                    scores[header] = (left, len(table.distinct(header)[0]))
        if not scores:
            break
        columns.append(min(scores, key=scores.__getitem__))
        fish = combined(fish, codes[columns[-1]])
    return Distinguished(tuple(columns), fish, clashes(fish), shared)


def differs_within(fish: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """The fish whose rows have more than one code. A negative code is a missing value."""
    known = codes >= 0
    any_code = np.zeros(fish.max() + 1, dtype=int)
    any_code[fish[known]] = codes[known]
    return np.bincount(fish, known & (codes != any_code[fish])) > 0


def steps_within(fish: np.ndarray, values: np.ndarray, order: np.ndarray) -> np.ndarray:
    """The changes from each of a fish's rows to its next in `order`."""
    rows = np.lexsort((order, fish))
    return np.diff(values[rows])[np.diff(fish[rows]) == 0]


def _fewest_fish(fish: np.ndarray, moments: np.ndarray, clash: np.ndarray) -> int:
    """How many fish it takes to explain the clashes."""
    pair = combined(fish, moments)
    most = 1 + clash.astype(int)
    np.maximum.at(most, fish, np.bincount(pair)[pair])
    return int(most.sum())
