"""One quantity as checked numbers, and the same on the years and ages of the stock's numbers."""

import dataclasses
from collections.abc import Iterable

import numpy as np

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables.catch_options._names import QUANTITIES, SHARES
from growthdash.tables.catch_options._shapes import Layer, sentence_start, text_at
from growthdash.tables.choices import AmbiguityError

_HIGHEST_RATE = 10


@dataclasses.dataclass
class Matrix:
    """`values` is [year, age], with NaN for gaps. Without `years`, one row holds for all."""

    layer: Layer
    years: np.ndarray | None
    ages: np.ndarray
    values: np.ndarray

    @property
    def name(self) -> str:
        return self.layer.name

    @property
    def what(self) -> str:
        return QUANTITIES[self.layer.quantity][0]

    def cell(self, year: int, age: int) -> str:
        """Where the value of a year and age is, or should be."""
        own = (None if self.years is None else int(year), int(age))
        place = self.layer.cells.get(own)
        where = self.layer.sheet.cell(*place) if place else self.name
        return f"{sentence_start(where)} ({f'{own[0]}, ' * bool(own[0])}age {age})"

    def head(self, age: int) -> str:
        """The cell that names an age."""
        return self.layer.sheet.cell(*self.layer.heads[int(age)])

    def on(self, years: np.ndarray, ages: np.ndarray) -> np.ndarray:
        """The values for other years and ages, with NaN for those that it lacks."""
        padded = np.pad(self.values, ((0, 1), (0, 1)), constant_values=np.nan)
        rows = np.zeros(years.size, int) if self.years is None else _places(years, self.years)
        return padded[np.ix_(rows, _places(ages, self.ages))]


def matrix(layer: Layer, decimal_mark: str | None) -> Matrix | None:
    """A layer's numbers, or None if all its cells are empty. A wrong cell raises `InputError`."""
    texts = [text_at(layer.sheet, place) for place in layer.cells.values()]
    if layer.column and not any(map(str.isdigit, "".join(texts))):
        return None  # a column of words, such as the name of a unit
    try:
        # A rate or a share is never in the thousands.
        small = layer.quantity in ("f", "m", *SHARES)
        found = (
            np.array([_values.number(text) for text in texts])
            if small
            else _values.numbers(texts, layer.label, decimal_mark, layer.sheet.delimiter)
        )
    except AmbiguityError as error:
        raise InputError(f"{sentence_start(layer.sheet.name)}: {error}") from None
    known = [own for own, value in zip(layer.cells, found, strict=True) if not np.isnan(value)]
    ages = _run(age for _, age in known or layer.cells)
    years = (
        None if (None, ages[0]) in layer.cells else _run(y or 0 for y, _ in known or layer.cells)
    )
    values = np.full((1 if years is None else years.size, ages.size), np.nan)
    result = Matrix(layer, years, ages, values)
    percent = layer.quantity in SHARES and np.sum(found > 1.5) > np.sum(found > 0) / 2
    found = found / 100 if percent else found
    for (year, age), text, value in zip(layer.cells, texts, found, strict=True):
        if fault := _fault(layer.quantity, text, value):
            raise InputError(f"{result.cell(year or 0, age)}: {fault}")
        if not np.isnan(value):
            values[0 if years is None else (year or 0) - years[0], age - ages[0]] = value
    if skipped := [age for age in ages if age not in layer.heads]:
        after = min(age for age in layer.heads if age > skipped[0])
        raise InputError(
            f"{sentence_start(result.head(after))}: the ages jump from {skipped[0] - 1} to {after}."
        )
    return result if known else None


def span(values: np.ndarray) -> str:
    """Years or ages as "2–10"."""
    return f"{values[0]}" if values[0] == values[-1] else f"{values[0]}–{values[-1]}"


def _fault(quantity: str, text: str, value: float) -> str:
    what = QUANTITIES[quantity][0]
    if value < 0 or (np.isnan(value) and _values.is_number(text) and text[0] in "-−"):
        return f"{text} is negative, which {what} cannot be. Leave a missing value empty."
    if np.isnan(value):
        return "" if _values.is_missing(text) else f"“{text}” is not a number."
    if quantity in SHARES and value > 1.001:
        return f"{text} is more than all: {what} must be between 0 and 1."
    if quantity in ("f", "m") and value > _HIGHEST_RATE:
        return f"{text} is too high for {what} per year."
    return ""


def _run(values: Iterable[int]) -> np.ndarray:
    listed = list(values)
    return np.arange(min(listed), max(listed) + 1)


def _places(wanted: np.ndarray, own: np.ndarray) -> np.ndarray:
    return np.where((own[0] <= wanted) & (wanted <= own[-1]), wanted - own[0], -1)
