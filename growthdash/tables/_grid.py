"""Rows of any width, held compactly, before the header is known."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
import pandas as pd

from growthdash.tables import limits

_CELLS_BETWEEN_CHECKS = 250_000


@dataclass(frozen=True)
class Grid:
    """Row i holds `texts[codes[starts[i]:starts[i + 1]]]`. Code 0 is the blank cell."""

    texts: np.ndarray
    codes: np.ndarray
    starts: np.ndarray

    def __len__(self) -> int:
        return len(self.starts) - 1

    def row(self, index: int) -> list[str]:
        return self.texts[self.codes[self.starts[index] : self.starts[index + 1]]].tolist()

    def widths(self, rows: np.ndarray) -> np.ndarray:
        return self.starts[rows + 1] - self.starts[rows]

    def column(self, rows: np.ndarray, position: int) -> np.ndarray:
        """The codes at one position of rows that all reach it."""
        return self.codes[self.starts[rows] + position]

    def filled(self) -> np.ndarray:
        """For each row, whether any cell is not blank."""
        return np.maximum.reduceat(self.codes, self.starts[:-1]) > 0


def build_grid(rows: Iterable[Sequence[str]], tick: Callable[[], None] = lambda: None) -> Grid:
    """Collect rows within the limits, calling `tick` now and then."""
    known: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
    code_of = known.__getitem__
    codes, starts = array("i"), array("i", [0])
    next_check = 0
    for row in rows:
        if len(row) > limits.MAX_COLUMNS:
            limits.check_count(len(row), limits.MAX_COLUMNS, "columns")
        codes.fromlist(list(map(code_of, row)) or [0])
        starts.append(len(codes))
        if len(codes) >= next_check:
            next_check += _CELLS_BETWEEN_CHECKS
            limits.check_count(len(codes), limits.MAX_CELLS, "cells")
            limits.check_count(len(known), limits.MAX_DISTINCT_VALUES, "different values")
            tick()
    limits.check_count(len(starts) - 1, limits.MAX_ROWS, "rows")

    texts = np.array([text.strip() for text in known], dtype=object)
    cells = np.frombuffer(codes, dtype=np.intc)
    if texts.tolist() != list(known):
        merged, texts = pd.factorize(texts)
        cells = merged.astype(np.intc)[cells]
    return Grid(texts, cells, np.frombuffer(starts, dtype=np.intc))
