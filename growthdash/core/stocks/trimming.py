"""Which years and ages of one species in one area have enough fish (Croll 2022, 3.2)."""

import numpy as np

from growthdash.core.growth.cohort.cells import Cells
from growthdash.errors import InputError

THIN_FISH_PER_AGE = 2


def trim(*, age: np.ndarray, year: np.ndarray, count: np.ndarray) -> np.ndarray:
    """Which records to fit. Raises `InputError` with the reason if the rules leave none.

    Early years go until the first has a fish for every age, on average. Then the youngest and
    oldest ages go until they have a fish for every year (Croll 2022, §3.2). A record has an `age`
    in years, a calendar `year` and a `count` of fish.

    >>> age, year = np.array([1, 2, 1, 2, 3]), np.array([2001, 2001, 2002, 2002, 2002])
    >>> trim(age=age, year=year, count=np.array([9, 7, 8, 6, 1])).tolist()
    [True, True, True, True, False]
    """
    years = _with_at_least(_span(age), year, count)
    if not years.size:
        raise InputError(f"No year has as many fish as there are ages ({_span(age):g}).")
    kept = year >= years[0]
    ages = _with_at_least(_span(year[kept]), age[kept], count[kept])
    if not ages.size:
        raise InputError(f"No age has as many fish as there are years ({_span(year[kept]):g}).")
    kept &= (age >= ages[0]) & (age <= ages[-1])
    for name, values in (("age", age[kept]), ("year", year[kept])):
        if _span(values) == 1:
            raise InputError(f"Only {name} {values[0]:g} has enough fish, and growth needs two.")
    combinations, fish = _span(age[kept]) * _span(year[kept]), count[kept].sum()
    if combinations > fish:
        raise InputError(f"Its {combinations:g} years × ages outnumber its {fish:g} fish.")
    return kept


def thin_years(cells: Cells) -> np.ndarray:
    """Which years of growth start or end with a survey of two or fewer fish per age."""
    thin = cells.fish.mean(axis=1) <= THIN_FISH_PER_AGE
    return thin[:-1] | thin[1:]


def _span(values: np.ndarray) -> float:
    return float(np.ptp(values)) + 1


def _with_at_least(fish: float, values: np.ndarray, count: np.ndarray) -> np.ndarray:
    distinct, position = np.unique(values, return_inverse=True)
    return distinct[np.bincount(position, count) >= fish]
