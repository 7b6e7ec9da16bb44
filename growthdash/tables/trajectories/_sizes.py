"""Sizes and ages from their cells, in grams or centimetres and in years."""

import re
from dataclasses import dataclass

import numpy as np

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._age_unit import stated_age_unit, titles
from growthdash.tables._report import Report, name_rows
from growthdash.tables._units import age_unit_in
from growthdash.tables._vocabulary import UNIT_COLUMNS
from growthdash.tables.table import Table
from growthdash.tables.trajectories import _headers
from growthdash.tables.trajectories._columns import Columns, header_age
from growthdash.tables.trajectories.choices import CENTIMETRES, GRAMS, YEARS, TrajectoryChoices

_WITH_UNIT = re.compile(r"(.*[0-9]) ?(ug|mg|g|kg|lb|oz|um|mm|cm|in|m)", re.IGNORECASE)
# Few fish reach 150 cm, and few that are followed for years stay under 150 mm.
_MOST_CENTIMETRES = 150


@dataclass(frozen=True)
class Cells:
    """Numbers with a row for each row of the table, and the unit that each cell states, or ""."""

    values: np.ndarray
    units: np.ndarray
    unreadable: np.ndarray


def read_cells(table: Table, headers: tuple[str, ...], decimal_mark: str | None) -> Cells:
    """Columns of sizes. They are read together, since together they show what "1,234" means."""
    texts: list[str] = []
    places = []
    for header in headers:
        own, codes = table.distinct(header)
        places.append(codes.astype(int) + len(texts))
        texts += own
    matches = [_WITH_UNIT.fullmatch(text) for text in texts]
    bare = [match[1] if match else text for match, text in zip(matches, texts, strict=True)]
    values = _values.numbers(bare, headers[0], decimal_mark, table.delimiter)
    units = np.array([match[2].lower() if match else "" for match in matches])
    unreadable = ~(values >= 0) & ~np.array([_values.is_missing(text) for text in texts])
    grid = np.column_stack(places)
    return Cells(np.where(unreadable, np.nan, values)[grid], units[grid], unreadable[grid])


def read_ages(
    table: Table, columns: Columns, choices: TrajectoryChoices, report: Report
) -> np.ndarray:
    """The age in years of each size: one for each row, or one for each column of a wide table."""
    if columns.age is None:
        ages = np.array([[header_age(header) for header in columns.sizes]])
    else:
        texts, codes = table.distinct(columns.age)
        bare = _values.plain_ages(texts)
        age = _values.numbers(bare, columns.age, choices.decimal_mark, table.delimiter)[codes]
        report.leave_out(table.convert(columns.age, _values.is_missing), "no age", warn=True)
        report.leave_out(~(age >= 0), "age is negative or not a number", warn=True)
        ages = age[:, None]
    header = columns.age or columns.sizes[0]
    unit = choices.age_unit or _headers.age_unit(header) or age_unit_in(titles(table)) or "years"
    if columns.age:
        stated, factor = stated_age_unit(table, columns.age, choices.age_unit, report)
        unit, ages = stated or unit, ages * np.reshape(factor, (-1, 1))
    known = np.unique(ages[ages >= 0])
    if unit != "years":
        report.notes.append(f"Ages were converted from {unit} to years.")
    elif len(known) and known.min() > 1800:
        raise InputError(
            f"“{columns.age}” holds calendar years or dates, not ages. Add a column with the age."
        )
    elif len(known) and not choices.age_unit and (_headers.is_clock(header) or _odd_years(known)):
        text = f"The ages run from {known[0]:g} to {known[-1]:g}, and are taken to be in years."
        report.ask("age_unit", text, ((name, name) for name in YEARS))
    return ages * YEARS[unit]


def _odd_years(ages: np.ndarray) -> bool:
    """Whether these distinct ages start late, end late or lie far apart, as months would."""
    return bool(ages[0] > 3 or ages[-1] > 80 or ages[-1] - ages[0] >= 2 * max(len(ages) - 1, 1))


def read_sizes(
    table: Table, columns: Columns, ages: np.ndarray, choices: TrajectoryChoices, report: Report
) -> tuple[np.ndarray, str]:
    """Sizes in g or cm, NaN where there is none, and the file's own unit."""
    cells = read_cells(table, columns.sizes, choices.decimal_mark)
    unreadable = cells.unreadable.sum(axis=1) > 0
    if columns.age:
        report.leave_out(unreadable, "size is negative or not a number", warn=True)
    elif (unreadable & report.kept).any():
        rows = name_rows(report.row_numbers[unreadable & report.kept])
        report.warnings.append(f"Sizes that are negative or not a number are left out: {rows}.")
    # Zero stands for an age that the fish did not reach.
    sizes = np.where(cells.values > 0, cells.values, np.nan)
    report.leave_out((sizes > 0).sum(axis=1) == 0, "no size")
    if not report.kept.any():
        reasons = ", ".join(f"{why} ({len(rows):,})" for why, rows in report.left_out.items())
        raise InputError(f"No row of “{table.name}” has both an age and a size: {reasons}.")
    sizes[~report.kept] = np.nan

    in_headers = np.array([_headers.size_unit(header) or "" for header in columns.sizes])
    units = np.where(cells.units == "", "" if choices.unit else in_headers, cells.units)
    if column := table.find("sizeunit", "weightunit", *UNIT_COLUMNS):
        in_rows = table.convert(column, lambda text: _headers.size_unit(f"size {text}") or "")
        units = np.where(units == "", in_rows[:, None], units)
    stated = [unit for unit in GRAMS | CENTIMETRES if (units[~np.isnan(sizes)] == unit).any()]
    unit = choices.unit or (stated[0] if stated else _guess_unit(columns, ages, sizes, report))
    factors = GRAMS if unit in GRAMS else CENTIMETRES
    if not set(stated) <= set(factors):
        raise InputError(f"The sizes mix weights and lengths: {', '.join({unit, *stated})}.")
    if set(stated) - {unit}:
        report.warnings.append(
            f"Sizes that state their unit ({', '.join(stated)}) keep it; any others are in {unit}."
        )
    scale = np.select([units == name for name in factors], list(factors.values()), factors[unit])
    return sizes * scale, unit


def _guess_unit(columns: Columns, ages: np.ndarray, sizes: np.ndarray, report: Report) -> str:
    stem = _headers.numbered(columns.sizes[0])
    measure = _headers.measure(stem[0] if stem else columns.sizes[0])
    units = [*GRAMS] * (measure != "length") + [*CENTIMETRES] * (measure != "weight")
    opening = "The file does not say which unit its sizes are in."
    if measure not in ("weight", "length"):
        opening = "The file does not say whether its sizes are weights or lengths."
        measure = "weight" if _early_slope(ages, sizes) > 1.3 else "length"
    longest = np.nanquantile(sizes, 0.99)
    unit = "g" if measure == "weight" else "mm" if longest > _MOST_CENTIMETRES else "cm"
    text = f"{opening} They are taken as {measure}s in {unit}."
    report.ask("unit", text, ((name, name) for name in units))
    return unit


def _early_slope(ages: np.ndarray, sizes: np.ndarray) -> float:
    """The power of age by which young fish grow: at most about 1 in length, 2 to 4 in weight."""
    ages = np.broadcast_to(ages, sizes.shape)
    known = (ages > 0) & (sizes > 0)
    youngest = np.unique(ages[known])
    young = known & np.isin(ages, youngest[: max(2, len(youngest) // 3)])
    return np.polyfit(np.log(ages[young]), np.log(sizes[young]), 1)[0] if len(youngest) > 1 else 0.0
