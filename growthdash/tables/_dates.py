"""The time of year at which each fish was caught, from a date, a month or a quarter."""

import math
import re
from datetime import date, timedelta

import numpy as np

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._calendar import fraction_of_year, named_month, start_of_day
from growthdash.tables._exchange import haul_values
from growthdash.tables._report import Report
from growthdash.tables._vocabulary import STRATA, is_date, rank
from growthdash.tables._words import key, words
from growthdash.tables.choices import Choices
from growthdash.tables.table import Table

_OF_CAPTURE = r"(?:of)?(?:catch|capture|cap|sample|sampling|survey|collection|caught)?"
_MONTH, _DAY, _DAY_OF_YEAR, _QUARTER = (
    re.compile(rf"{_OF_CAPTURE}(?:{names}){_OF_CAPTURE}")
    for names in (
        "month|mon|mnth|maand|monat|mois|mes|mese|manad|maned|maaned|miesiac|kuukausi",
        "day|dag|jour|dia|giorno|dzien|paiva",
        "doy|dayofyear|yday|yearday|julianday|juliandate|jday|julian",
        "|".join(STRATA["quarter"]),
    )
)
_TIME = re.compile(r"[ T]+[0-9]{1,2}:[0-9]{2}.*")


def read_times(
    table: Table, chosen: str | None, taken: dict[str, str], position: np.ndarray, report: Report
) -> tuple[str | None, np.ndarray | None]:
    """The column that dates the records at `position`, and the time of year of each, or NaN."""
    if chosen == "":
        return None, None
    if chosen:
        header = table.header(chosen)
        times = _times(table, header, report)[position]
        if np.isnan(times).all():
            raise InputError(
                f"No date, month or quarter can be read from “{header}”. Write dates as 2019-06-12."
            )
        return header, times
    free = [h for h in table.headers if h == taken.get("year") or h not in taken.values()]
    dates = [h for h in free if is_date(h) and rank(h, "year") is not None]
    others = (h for form in (_DAY_OF_YEAR, _MONTH) for h in free if form.fullmatch(key(h)))
    quarters = [h for h in free if _QUARTER.fullmatch(key(h))]
    for header in (*sorted(dates, key=lambda h: h != taken.get("year")), *others, *quarters):
        times = _times(table, header, report)[position]
        if header in quarters and (month := haul_values(table, "Month")) is not None:
            day = haul_values(table, "Day")
            exact = _of_months(month, np.full(len(month), np.nan) if day is None else day)
            times = np.where(np.isnan(exact[position]), times, exact[position])
        if np.isnan(times).mean() < 0.5:
            return header, times
    return None, None


def with_fraction(
    age: np.ndarray, times: np.ndarray | None, choices: Choices, whole: bool, report: Report
) -> np.ndarray:
    """The ages, plus the time since the last birthday if that is asked for.

    `whole` says whether they are completed years at capture.
    """
    if not choices.adds_fraction:
        return age
    if times is None:
        raise InputError(
            "The fraction of the year cannot be added to the ages, because no column has a date, "
            "a month or a quarter. Choose the date column."
        )
    if not whole:
        raise InputError("The fraction of the year can only be added to whole years at capture.")
    birthday = choices.birthday or "1 January"
    report.notes.append(f"Each age has the fraction of a year since {birthday} added to it.")
    if undated := int(np.isnan(times).sum()):
        report.warnings.append(f"Rows without a date are given the usual one: {undated:,}.")
    return age + (filled_times(times) - start_of_day(birthday)) % 1


def filled_times(times: np.ndarray) -> np.ndarray:
    """Times of year in which a missing one is the median of the others."""
    return np.where(np.isnan(times), np.nanmedian(times), times)


def _times(table: Table, header: str, report: Report) -> np.ndarray:
    texts, codes = table.distinct(header)
    values = np.array([_values.number(text) for text in texts])
    largest = np.max(values, initial=0, where=~np.isnan(values))
    if _QUARTER.fullmatch(key(header)) or all(re.match(r"Q[1-4]$|$", text) for text in texts):
        return np.array(list(map(_of_quarter, texts)))[codes]
    if _DAY_OF_YEAR.fullmatch(key(header)) or (12 < largest <= 366 and not is_date(header)):
        return np.where((values >= 1) & (values <= 366), (values - 0.5) / 366, np.nan)[codes]
    if _MONTH.fullmatch(key(header)) or (0 < largest <= 12 and not is_date(header)):
        month = np.array(list(map(_month, texts)))[codes]
        days = next((h for h in table.headers if _DAY.fullmatch(key(h))), None)
        day = table.convert(days, _values.number) if days else np.full(len(month), np.nan)
        # A month above 12 counts the months of an experiment, or is a date.
        if not largest > 12 and not np.isnan(month).all():
            return _of_months(month, day)
    day_first, month_first = (
        np.array([_of_date(text, order) for text in texts]) for order in (True, False)
    )
    if np.array_equal(day_first, month_first, equal_nan=True):
        return day_first[codes]
    unread = np.isnan(day_first).sum() - np.isnan(month_first).sum()
    american = unread > 0 or (unread == 0 and np.nanstd(month_first) < np.nanstd(day_first) / 2)
    if unread == 0:
        order = "month before the day" if american else "day before the month"
        report.notes.append(f"Dates in “{header}” can be read both ways, and have the {order}.")
    return (month_first if american else day_first)[codes]


def _of_months(month: np.ndarray, day: np.ndarray) -> np.ndarray:
    day = np.where((day >= 1) & (day <= 31), np.floor(day), 0)
    month = np.where(np.isin(month, range(1, 13)), month, 0)
    times = [[fraction_of_year(m, d or math.nan) for d in range(32)] for m in range(13)]
    return np.array(times)[month.astype(int), day.astype(int)]


def _of_quarter(text: str) -> float:
    match = re.fullmatch(r"[^\W\d]{0,9} ?([1-4])(?:[.,]0)?", text)
    return (int(match[1]) - 0.5) / 4 if match else math.nan


def _month(text: str) -> float:
    return _values.number(text) if _values.is_number(text) else named_month(text)


def _of_date(text: str, day_first: bool) -> float:
    value = _values.number(text)
    if 10_000 <= value < 80_000:  # A spreadsheet's count of days.
        day = date(1899, 12, 30) + timedelta(days=value)
        return fraction_of_year(day.month, day.day)
    if packed := re.fullmatch(r"(?:19|20)[0-9]{2}([0-9]{2})([0-9]{2})?", text):
        return fraction_of_year(int(packed[1]), int(packed[2]) if packed[2] else math.nan)
    if value >= 1600:
        return value % 1 if value < 2200 and value % 1 else math.nan
    parts = words(_TIME.sub("", text))
    named = [month for part in parts if part.isalpha() and (month := _month(part)) > 0]
    figures = [float(part) for part in parts if part.isdecimal()]
    short = [figure for figure in figures if figure < 100]
    if named:
        return fraction_of_year(named[0], short[0] if len(figures) > 1 and short else math.nan)
    if len(figures) == 2 and len(short) == 1:
        return fraction_of_year(short[0])
    if len(figures) != 3 or len(short) < 2:
        return math.nan
    first, second = short[:2]
    swapped = day_first and figures[0] < 100
    return fraction_of_year(second, first) if swapped else fraction_of_year(first, second)
