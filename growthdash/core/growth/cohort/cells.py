"""Reduce a sample to the few sums per year and age that the likelihood needs."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from growthdash.errors import InputError

_MOST_YEARS = 150
_MOST_AGES = 120


@dataclass(frozen=True, kw_only=True)
class Cells:
    """A sample summarised on a full [year, age] grid; empty cells hold zeros.

    `weight` is the sum of sampling weights, scaled to total the number of fish. `mean` and
    `variance` are weighted. `squared_weight_moments[k]` sums weight² · (length − mean)^k for k up
    to 4, which is what robust standard errors need.
    """

    years: np.ndarray
    ages: np.ndarray
    fish: np.ndarray
    weight: np.ndarray
    mean: np.ndarray
    variance: np.ndarray
    squared_weight_moments: np.ndarray
    class_width: float
    weighted: bool

    @property
    def sampled(self) -> np.ndarray:
        """Which cells hold fish."""
        return self.fish > 0

    @property
    def effective_fish(self) -> np.ndarray:
        """The number of equally weighted fish that would be as informative as each cell."""
        return self.weight**2 / np.where(self.sampled, self.squared_weight_moments[0], 1)

    def without_year(self, year: int) -> "Cells":
        """The same grid with one year's fish removed."""
        kept = (self.years != year)[:, None]
        sums = ("fish", "weight", "mean", "variance", "squared_weight_moments")
        return dataclasses.replace(self, **{name: getattr(self, name) * kept for name in sums})


def tabulate(
    *,
    age: np.ndarray,
    length: np.ndarray,
    year: np.ndarray,
    count: np.ndarray | None = None,
    weight: np.ndarray | None = None,
    class_width: float | None = None,
) -> Cells:
    """Summarise rows of `count` fish that each have the sampling weight `weight`.

    Ages and years are whole numbers. `class_width` is the precision of the lengths, by default the
    smallest gap between two of them. Rows with a count or weight of zero carry no information.
    """
    rows = np.size(length)
    age, length = _column("age", age, rows), _column("length", length, rows)
    year, count = _column("year", year, rows), _column("count", count, rows)
    weight = _column("sampling weight", weight, rows)
    used = (count > 0) & (weight > 0)
    if not used.any():
        raise InputError("There are no fish to fit.")
    age, length, year, count, weight = (x[used] for x in (age, length, year, count, weight))
    ages, years = _axis("age", age, _MOST_AGES), _axis("year", year, _MOST_YEARS)

    weighted = bool(np.ptp(weight) > 0)
    weight = weight / np.average(weight, weights=count)
    cell = ((year - years[0]) * ages.size + age - ages[0]).astype(np.intp)

    def total(per_fish: np.ndarray | float) -> np.ndarray:
        sums = np.bincount(cell, count * per_fish, years.size * ages.size)
        return sums.reshape(years.size, ages.size)

    cell_weight = total(weight)
    divisor = np.where(cell_weight > 0, cell_weight, 1)
    mean = total(weight * length) / divisor
    deviation = length - mean.ravel()[cell]
    moments, term = [], weight**2
    for _ in range(5):
        moments.append(total(term))
        term = term * deviation
    return Cells(
        years=years,
        ages=ages,
        fish=total(1.0),
        weight=cell_weight,
        mean=mean,
        variance=total(weight * deviation**2) / divisor,
        squared_weight_moments=np.array(moments),
        class_width=_class_width(length, class_width),
        weighted=weighted,
    )


def _column(name: str, values: np.ndarray | None, rows: int) -> np.ndarray:
    column = np.ones(rows) if values is None else np.asarray(values, dtype=float)
    if column.shape != (rows,):
        raise InputError(f"There are {rows} lengths but {column.size} values of {name}.")
    bad = ~((column >= 0) & (column < 1e15))
    if bad.any():
        raise InputError(f"Every {name} must be a number from 0 to 1e15, not {column[bad][0]:g}.")
    return column


def _axis(name: str, values: np.ndarray, most: int) -> np.ndarray:
    fractional = values != np.floor(values)
    if fractional.any():
        raise InputError(
            f"The cohort model steps a year at a time and needs whole {name}s, not "
            f"{values[fractional][0]:g}. Round them down, or fit a classic curve."
        )
    first, last = int(values.min()), int(values.max())
    if first == last:
        raise InputError(
            f"The cohort model needs at least two {name}s, but every fish has {name} {first}."
        )
    if last - first >= most:
        raise InputError(
            f"The {name}s run from {first} to {last}, but the cohort model takes at most {most} "
            f"{name}s. Check that the {name} column is in years, or narrow the range of {name}s."
        )
    return np.arange(first, last + 1)


def _class_width(length: np.ndarray, given: float | None) -> float:
    gaps = np.diff(np.unique(length))
    if gaps.size == 0:
        raise InputError(f"Every fish has length {length[0]:g}, so there is no growth to fit.")
    if given is not None and not 0 < given < np.inf:
        raise InputError(f"The width of a length class must be above 0, not {given:g}.")
    # Unrounded lengths have next to no gap; no fish is measured finer than this.
    return max(float(gaps.min()) if given is None else given, 1e-4 * float(length.mean()))
