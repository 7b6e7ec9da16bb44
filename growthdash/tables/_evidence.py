"""What the values of a column say about its meaning."""

import math
from functools import cached_property

import numpy as np
import pandas as pd

from growthdash.tables import _values
from growthdash.tables.table import Table

_MOST_ROWS = 3000
# Fewer rows than this rise or fall together by chance.
FEWEST_ROWS = 8


class Evidence:
    """A table's columns as rough numbers, on a sample of its rows that is always the same.

    Columns are compared within each value of the column `within`, such as the species.
    """

    def __init__(self, table: Table, within: str | None = None) -> None:
        self.table = table
        self._within = within
        self._numbers: dict[str, np.ndarray] = {}

    @cached_property
    def rows(self) -> np.ndarray:
        size = len(self.table.cells)
        if size <= _MOST_ROWS:
            return np.arange(size)
        return np.sort(np.random.default_rng(0).choice(size, _MOST_ROWS, replace=False))

    def numbers(self, header: str) -> np.ndarray:
        """The sample's values, with NaN for text, for gaps and for codes such as 999."""
        if header not in self._numbers:
            values = rough_numbers(self.table, header, self.rows)
            self._numbers[header] = np.where(
                np.isin(values, (999, 9999, -99, -999)), np.nan, values
            )
        return self._numbers[header]

    def known(self, header: str) -> np.ndarray:
        values = self.numbers(header)
        return values[~np.isnan(values)]

    def correlation(self, first: str, second: str) -> float:
        """The rank correlation of two columns: 0 if one is constant, NaN if rows are too few."""
        pair = np.column_stack([self.numbers(first), self.numbers(second)])
        both = ~np.isnan(pair).any(axis=1)
        if both.sum() < FEWEST_ROWS:
            return math.nan
        ranks = pd.DataFrame(pair[both]).rank()
        if self._within:
            ranks -= ranks.groupby(codes_of(self.table, self._within)[self.rows[both]]).transform(
                "mean"
            )
        a, b = (ranks - ranks.mean()).to_numpy().T
        spread = math.sqrt((a @ a) * (b @ b))
        return float(a @ b / spread) if spread > 1e-9 else 0.0

    def ratios(self, first: str, second: str) -> np.ndarray:
        """One column over another, where both are above zero."""
        a, b = self.numbers(first), self.numbers(second)
        both = (a > 0) & (b > 0)
        return a[both] / b[both]


def rough_numbers(table: Table, header: str, rows: np.ndarray | None = None) -> np.ndarray:
    """A column's values, good enough to recognise it by. Reading them never raises a question."""
    column = table.cells[header].array
    used, codes = np.arange(len(column.categories)), column.codes
    if rows is not None:
        codes, used = pd.factorize(codes[rows])
    texts = column.categories[used].tolist()
    if all(text.isascii() and text.isdigit() and len(text) < 15 for text in texts):
        return np.array(texts, dtype=float)[codes]
    texts = _values.plain_ages(texts)
    bare = (_values.lower_bound(_values.without_unit(text)) for text in texts)
    return np.array([_values.number(text) for text in bare], dtype=float)[codes]


def codes_of(table: Table, header: str) -> np.ndarray:
    """For each row, the position of its text among the column's different texts."""
    return table.cells[header].array.codes


def is_whole(values: np.ndarray) -> bool:
    return bool(len(values) and (values == np.floor(values)).all())


def combined(*codes: np.ndarray) -> np.ndarray:
    """A number from 0 for each different combination of codes, in the order of appearance."""
    result = np.zeros(len(codes[0]), dtype=np.int64)
    for column in codes:
        own, different = pd.factorize(column, use_na_sentinel=False)
        result = pd.factorize(result * len(different) + own)[0]
    return result
