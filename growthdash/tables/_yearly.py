"""A yearly series, such as temperature or biomass, from a column of any table with years."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._report import name_some
from growthdash.tables._vocabulary import LOOSE, is_date, rank
from growthdash.tables._words import key
from growthdash.tables.choices import AmbiguityError
from growthdash.tables.columns import strata
from growthdash.tables.table import Table

# Climate series mark a gap by −99, −99.9 or −999.
_GAP_CODE = re.compile(r"[-−]9{2,}(?:[.,](?:9+|0*))?")
_WITHIN_YEAR = ("month", "day", "week", "quarter")


@dataclass(frozen=True, kw_only=True)
class YearlySeries:
    """The mean of the column `name` in each of the rising `years`."""

    name: str
    years: np.ndarray
    values: np.ndarray
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def year_column(table: Table) -> str:
    """The header of the years or dates, by its name or else by what it holds."""
    dated = [header for header in table.headers if _share_of_years(table, header) > 0.8]
    ranks = {header: place for header in dated if (place := rank(header, "year")) is not None}
    if ranks:
        return min(ranks, key=ranks.__getitem__)
    if table.headers[0] in dated:
        return table.headers[0]
    raise InputError(
        f"“{table.name}” has no column of years. A driver's table needs one called Year, with "
        f"four digits, beside the driver. This one has: {name_some(table.headers, 30)}."
    )


def series_columns(table: Table, taken: Collection[str]) -> list[str]:
    """The columns of numbers that could be a driver, apart from those `taken` for other roles."""

    def holds_numbers(header: str) -> bool:
        texts = [text for text in table.distinct(header)[0] if not _values.is_missing(text)]
        return len(texts) > 1 and np.isfinite([*map(_values.number, texts[:200])]).mean() > 0.7

    def dates_a_row(header: str) -> bool:
        place = rank(header, "year")
        return key(header) in _WITHIN_YEAR or (place is not None and place < LOOSE["year"])

    used = {*taken, *strata(table).values()}
    return [h for h in table.headers if h not in used and not dates_a_row(h) and holds_numbers(h)]


def read_series(
    table: Table, header: str | None, where: Collection[tuple[str, str]] = ()
) -> YearlySeries:
    """A column of a table of its own. `header` may be left out if there is only one to choose."""
    dates = year_column(table)
    header = table.header(header) if header else _only_series(table, dates)
    year = table.convert(dates, _values.year).astype(float)
    chosen = table.matches(where)
    if not chosen.any():
        wanted = " and ".join(f"{name} = {value}" for name, value in where)
        raise InputError(f"No row of “{table.name}” has {wanted}.")
    rows = np.flatnonzero(chosen & (year >= 1600))
    warnings = list(table.warnings)
    if undated := int(chosen.sum()) - rows.size:
        warnings.append(f"Rows of “{table.name}” without a year are ignored: {undated:,}.")
    for other in table.headers:
        if other not in (dates, header) and (labels := _divides_years(table, other, rows, year)):
            warnings.append(
                f"The driver is the mean over every {other} in “{table.name}” "
                f"({name_some(labels)}). To keep one, give the driver the filter "
                f"{other}={labels[0]}."
            )
    found = yearly_means(table, header, rows, year[rows], np.ones(rows.size))
    per_year = np.unique(year[rows], return_counts=True)[1]
    if per_year.min() < 0.8 * np.median(per_year):
        thin = np.unique(year[rows])[per_year < 0.8 * np.median(per_year)]
        warnings.append(
            f"“{table.name}” has fewer rows than usual in {name_some(f'{y:g}' for y in thin)}. "
            "If seasons or places are missing there, those years' means are off."
        )
    return YearlySeries(**vars(found) | {"warnings": (*warnings, *found.warnings)})


def yearly_means(
    table: Table,
    header: str,
    rows: np.ndarray,
    year: np.ndarray,
    count: np.ndarray,
    decimal_mark: str | None = None,
) -> YearlySeries:
    """The mean by `year` of a column, over the rows at these positions, each `count` times."""
    try:
        values = table.numbers(header, decimal_mark)[rows]
    except AmbiguityError as doubt:
        raise InputError(f"In “{table.name}”, {doubt}") from None
    texts, codes = table.distinct(header)
    coded = np.array([_GAP_CODE.fullmatch(text) is not None for text in texts])[codes[rows]]
    blank = table.convert(header, _values.is_missing)[rows]
    known = np.isfinite(values) & ~coded
    if not known.any():
        raise InputError(f"“{header}” in “{table.name}” holds no numbers to use as a driver.")
    warnings = []
    if (unread := ~known & ~blank).any():
        examples = name_some(texts[code] for code in np.unique(codes[rows][unread]))
        warnings.append(f"These values of the driver “{header}” are taken as missing: {examples}.")
    years, place = np.unique(year[known].astype(int), return_inverse=True)
    means = np.bincount(place, (count * values)[known]) / np.bincount(place, count[known])
    varies = not np.allclose(means[place], values[known])
    notes = [f"The driver is the mean of “{header}” over each year's rows."] * varies
    return YearlySeries(
        name=header, years=years, values=means, warnings=tuple(warnings), notes=tuple(notes)
    )


def _share_of_years(table: Table, header: str) -> float:
    texts = [text for text in table.distinct(header)[0][:200] if not _values.is_missing(text)]
    # A large number is a spreadsheet's count of days only under a date's name.
    plain = [t for t in texts if is_date(header) or not 2200 < _values.number(t) < 1e5]
    return sum(1600 <= _values.year(text) < 2200 for text in plain) / max(len(texts), 1)


def _only_series(table: Table, dates: str) -> str:
    found = series_columns(table, [dates])
    if not found:
        raise InputError(f"“{table.name}” has no column of numbers that change, beside “{dates}”.")
    if len(found) > 1:
        raise InputError(
            f"“{table.name}” has several columns that could be the driver: "
            f"{name_some(found, 30)}. Choose one as the driver column."
        )
    return found[0]


def _divides_years(table: Table, header: str, rows: np.ndarray, year: np.ndarray) -> list[str]:
    """The labels of a column, such as a stock or an area, that has several in one year."""
    texts, codes = table.distinct(header)
    if key(header) in _WITHIN_YEAR or is_date(header):
        return []
    named = header in strata(table).values() or rank(header, "age") == 0
    if not named and any(map(_values.is_number, texts)):
        return []
    if pd.Series(codes[rows]).groupby(year[rows]).nunique().median() < 2:
        return []
    return [texts[code] for code in np.unique(codes[rows])]
