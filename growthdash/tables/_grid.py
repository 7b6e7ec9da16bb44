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
    """Row i holds `texts[codes[starts[i]:starts[i + 1]]]`. Once built, code 0 is blank."""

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


class GridBuilder:
    """Collects rows within the limits, and now and then tells `tick` how many values differ."""

    def __init__(self, tick: Callable[[int], None] = lambda _: None) -> None:
        self._known: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        self._codes, self._starts = array("i"), array("i", [0])
        self._tick = tick

    def add_rows(self, rows: Iterable[Sequence[str]]) -> None:
        code_of, codes, starts = self._known.__getitem__, self._codes, self._starts
        next_check = 0
        for row in rows:
            if len(row) > limits.MAX_COLUMNS:
                limits.check_count(len(row), limits.MAX_COLUMNS, "columns")
            codes.fromlist(list(map(code_of, row)) or [0])
            starts.append(len(codes))
            if len(codes) >= next_check:
                next_check = len(codes) + _CELLS_BETWEEN_CHECKS
                self._check()

    def add_grid(self, part: Grid) -> None:
        limits.check_count(np.diff(part.starts).max(), limits.MAX_COLUMNS, "columns")
        codes = np.fromiter(map(self._known.__getitem__, part.texts), np.intc)[part.codes]
        self._starts.frombytes((part.starts[1:] + len(self._codes)).astype(np.intc).tobytes())
        self._codes.frombytes(codes.tobytes())
        self._check()

    def finish(self) -> Grid:
        """The grid, with the spaces around each cell taken off."""
        limits.check_count(len(self._starts) - 1, limits.MAX_ROWS, "rows")
        texts = np.array([text.strip() for text in self._known], dtype=object)
        cells = np.frombuffer(self._codes, dtype=np.intc)
        if texts.tolist() != list(self._known):
            merged, texts = pd.factorize(texts)
            cells = merged.astype(np.intc)[cells]
        return Grid(texts, cells, np.frombuffer(self._starts, dtype=np.intc))

    def _check(self) -> None:
        limits.check_count(len(self._codes), limits.MAX_CELLS, "cells")
        limits.check_count(len(self._known), limits.MAX_DISTINCT_VALUES, "different values")
        self._tick(len(self._known))


def factorize(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`pd.factorize` for values that repeat: a small hash table stays in the processor's cache."""
    return pd.factorize(values, size_hint=4096)


def build_grid(rows: Iterable[Sequence[str]], tick: Callable[[int], None] = lambda _: None) -> Grid:
    """The grid of these rows alone."""
    builder = GridBuilder(tick)
    builder.add_rows(rows)
    return builder.finish()
