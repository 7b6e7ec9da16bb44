"""A user's table, as text, before any column has a meaning."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._report import name_some
from growthdash.tables._vocabulary import names_species
from growthdash.tables._words import key
from growthdash.tables.choices import Question
from growthdash.tables.species import species_name


@dataclass(frozen=True, eq=False)
class Table:
    """One table from a file.

    Every column of `cells` is categorical text, so that work on a column is done once for each
    different value. `set_aside` has the "reason" and "text" of rows that are no part of the table.
    Both are indexed by row number, counted from 1 as a spreadsheet shows it. `sheets` lists what
    else can be read: sheets, the files in a zip, or the record types of an exchange file.
    `hidden_rows` are the numbers of the rows of `cells` that a workbook does not show.
    `header_row` is 0 without a header, and None where the format itself names the columns.
    The aged fish of an exchange file have its HH and HL tables as `other_records`.
    """

    name: str
    cells: pd.DataFrame
    set_aside: pd.DataFrame
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    encoding: str | None = None
    delimiter: str | None = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    questions: tuple[Question, ...] = ()
    hidden_rows: np.ndarray = field(default_factory=lambda: np.zeros(0, dtype=int))
    header_row: int | None = None
    other_records: dict[str, "Table"] = field(default_factory=dict)

    @cached_property
    def headers(self) -> tuple[str, ...]:
        return tuple(self.cells.columns)

    def find(self, *names: str) -> str | None:
        """The header for the first name that the table has, whatever its case or punctuation."""
        headers = self.headers
        for name in names:
            if name in headers:
                return name
            for header in headers:
                if key(header) == key(name) != "":
                    return header
        return None

    def header(self, name: str) -> str:
        """The file's own spelling of a header that it must have."""
        found = self.find(name)
        if found is None:
            raise InputError(
                f"There is no column “{name}”. The columns are: {name_some(self.headers, 30)}."
            )
        return found

    def distinct(self, header: str) -> tuple[list[str], np.ndarray]:
        """A column's different texts, and for each row the position of its own."""
        column = self.cells[self.header(header)].array
        return column.categories.tolist(), column.codes

    def convert(self, header: str, function: Callable[[str], object]) -> np.ndarray:
        """Apply a function to the text of each cell of a column."""
        texts, codes = self.distinct(header)
        return np.array([function(text) for text in texts])[codes]

    def numbers(self, header: str, decimal_mark: str | None = None) -> np.ndarray:
        """A column as floats, with NaN for missing values and for text."""
        texts, codes = self.distinct(header)
        return _values.numbers(texts, header, decimal_mark, self.delimiter)[codes]

    def values(self, header: str) -> list[str]:
        """A column's different values: numbers in rising order, then text."""
        return sorted(self.distinct(header)[0], key=_comparable)

    def labels(self, header: str) -> tuple[list[str], np.ndarray]:
        """A column's values as `matches` tells them apart, in order, and each row's position.

        A missing value has the position −1.
        """
        texts, codes = self.distinct(header)
        if names_species(self.header(header)):
            texts = list(map(species_name, texts))
        spelling = {_comparable(text): text for text in texts if not _values.is_missing(text)}
        order = {value: place for place, value in enumerate(sorted(spelling))}
        places = np.array([order.get(_comparable(text), -1) for text in texts])
        return [spelling[value] for value in order], places[codes]

    def matches(self, where: Iterable[tuple[str, str]]) -> np.ndarray:
        """The rows that have, in every column named, one of the values given for it."""
        wanted: dict[str, list[str]] = {}
        for name, value in where:
            wanted.setdefault(self.header(name), []).append(str(value).strip())
        rows = np.ones(len(self.cells), dtype=bool)
        for header, values in wanted.items():
            label = species_name if names_species(header) else str
            accepted = {_comparable(label(value)) for value in values}
            texts, codes = self.distinct(header)
            rows &= np.array([_comparable(label(text)) in accepted for text in texts])[codes]
        return rows


def _comparable(text: str) -> tuple[float, str]:
    # An ICES rectangle such as 44E3 is a name, not 44,000.
    if _values.is_number(text) and "e" not in text.lower() and len(text) < 16:
        return float(text.replace(",", ".").replace("−", "-")), ""
    return math.inf, _values.folded(text)
