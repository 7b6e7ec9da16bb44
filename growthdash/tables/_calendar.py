"""Days of the year: as fractions of it, from the names of months, and as an option."""

import dataclasses
import math
import re

from growthdash.core._options import Option
from growthdash.errors import InputError
from growthdash.tables._words import key, word_set

MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August", "September"),
    *("October", "November", "December"),
)
_SPELLINGS = (
    *("jan ene gen", "feb fev", "mar maa mrt", "apr avr abr", "may mai mei maj mag"),
    *("jun juin giu", "jul juil lug", "aug aou ago", "sep set", "oct okt ott out", "nov"),
    "dec dez dic des",
)
_NUMBERS = {start: n for n, starts in enumerate(_SPELLINGS, 1) for start in word_set(starts)}
_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def fraction_of_year(month: float, day: float = math.nan) -> float:
    """The middle of a day, or without one of the month, from 0 to 1. NaN if there is none such."""
    if month not in range(1, 13):
        return math.nan
    before, days = sum(_DAYS[: int(month) - 1]), _DAYS[int(month) - 1]
    if math.isnan(day):
        return (before + days / 2) / 365
    return (before + min(day, days) - 0.5) / 365 if 1 <= day <= days + (month == 2) else math.nan


def named_month(text: str) -> float:
    """The number of the month that a word names, or NaN."""
    name = key(text)
    return _NUMBERS.get(name[:4]) or _NUMBERS.get(name[:3]) or math.nan


def start_of_day(text: str) -> float:
    """The fraction of the year at which a value of `DayOfYear` begins."""
    day, month = text.split()
    return fraction_of_year(named_month(month), int(day)) - 0.5 / 365


@dataclasses.dataclass(frozen=True, kw_only=True)
class DayOfYear(Option):
    """A day such as "1 April". It is also read from "April" and from "04-01"."""

    metavar: str = "DAY"

    def read(self, text: str) -> str:
        month, day = math.nan, 1
        if figures := re.fullmatch(r"([0-9]{2})-([0-9]{2})", text.strip()):
            month, day = int(figures[1]), int(figures[2])
        elif named := re.fullmatch(r"([0-9]{1,2})? ?([^\W\d]+) ?([0-9]{1,2})?", text.strip()):
            month, day = named_month(named[2]), int(named[1] or named[3] or 1)
        if math.isnan(fraction_of_year(month, day)):
            raise InputError(f"Give the {self.key} as a day {self.allowed}, not “{text}”.")
        return f"{day} {MONTHS[int(month) - 1]}"

    def check(self, key: str, value: object) -> str:
        return self.read(str(value))
