"""How long tagged fish were at liberty, from dates or from numbers in any unit."""

import calendar
import math
from datetime import date
from typing import NamedTuple

import numpy as np

from growthdash.tables import _values
from growthdash.tables._dates import _of_date
from growthdash.tables._gaps import leave_out_unreadable
from growthdash.tables._report import Report
from growthdash.tables._units import YEARS, age_unit_of
from growthdash.tables.choices import Choices
from growthdash.tables.table import Table

_EPOCH = date(2000, 1, 1).toordinal()
_USUAL_YEARS, _MOST_YEARS = 10, 40


class Times(NamedTuple):
    """Times in years, [column, row]. `unit` is that of the file's numbers; None for dates."""

    years: np.ndarray
    unit: str | None

    @property
    def calendar(self) -> bool:
        """Whether the fraction of a time says in which season it falls."""
        return self.unit in (None, "years")


def read_moments(table: Table, headers: list[str], choices: Choices, report: Report) -> Times:
    """Columns of dates, or of times since some start, of which the earlier comes first."""
    if all(has_dates(table, header) for header in headers):
        times = Times(_dates(table, headers, report), None)
    else:
        numbers = np.array([table.numbers(header, choices.decimal_mark) for header in headers])
        spans = numbers[-1] - (numbers[0] if len(headers) > 1 else np.fmin.reduce(numbers[0]))
        unit = _unit(headers[-1], spans[report.kept], choices, report)
        times = Times(numbers * YEARS[unit], unit)
    for header in headers:
        report.leave_out(table.convert(header, _values.is_missing), f"no date in “{header}”")
    report.leave_out(np.isnan(times.years).any(axis=0), "a date cannot be read", warn=True)
    return times


def read_liberty(table: Table, header: str, choices: Choices, report: Report) -> Times:
    """A column of times at liberty."""
    numbers = table.numbers(header, choices.decimal_mark)
    leave_out_unreadable(table, header, numbers, "time at liberty", report)
    unit = _unit(header, numbers[report.kept], choices, report)
    return Times(numbers[None] * YEARS[unit], unit)


def has_dates(table: Table, header: str) -> bool:
    """Whether most cells of a column are dates with a month."""
    texts = [text for text in table.distinct(header)[0][:200] if not _values.is_missing(text)]
    dated = (
        not _values.number(text) < 10_000 and any(_day(text, first) > 0 for first in (True, False))
        for text in texts
    )
    return 2 * sum(dated) > len(texts)


def _unit(header: str, spans: np.ndarray, choices: Choices, report: Report) -> str:
    if stated := choices.age_unit or age_unit_of(header):
        return stated
    spans = spans[spans > 0]
    longest = spans.max(initial=0)
    if not spans.size or (longest <= _USUAL_YEARS and np.mean(spans % 1 > 0) > 0.5):
        return "years"
    unit = "years" if longest <= _MOST_YEARS else "days"
    report.ask(
        "age_unit",
        f"The times at liberty run from {spans.min():g} to {longest:g}, and have no unit. They "
        f"are taken as {unit} until you say which unit they are in.",
        ((name, name.capitalize()) for name in YEARS if name != "hours"),
    )
    return unit


def _day(text: str, day_first: bool) -> float:
    """The number of a date's day, or NaN."""
    year, passed = _values.year(text), 365 * _of_date(text, day_first)
    if not 1600 <= year < 2200 or math.isnan(passed):
        return math.nan
    return date(int(year), 1, 1).toordinal() + passed + (passed > 59 and calendar.isleap(int(year)))


def _dates(table: Table, headers: list[str], report: Report) -> np.ndarray:
    """All columns have one order of day and month: that which leaves fewer dates impossible."""

    def read(day_first: bool) -> np.ndarray:
        return np.array([table.convert(h, lambda text: _day(text, day_first)) for h in headers])

    def faults(days: np.ndarray) -> int:
        return int(np.isnan(days).sum() + np.sum(days[-1] < days[0]))

    european, american = read(True), read(False)
    if faults(european) == faults(american) and not np.allclose(european, american, 0, 0, True):
        report.warnings.append(
            "The dates can be read both ways, and are taken to have the day before the month. If "
            "that is wrong, write them as 2019-06-12."
        )
    return (min(european, american, key=faults) - _EPOCH) / 365.25 + 2000
