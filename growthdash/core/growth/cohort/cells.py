"""Reduce a sample to the few sums per year and age that the likelihood needs."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from growthdash.core.growth._hauls import haul_numbers
from growthdash.errors import InputError

_MOST_YEARS = 150
_MOST_AGES = 120


@dataclass(frozen=True, kw_only=True)
class _Hauls:
    """What the differences between the hauls of each year say about its mean lengths.

    `covariance` [year, age, age] is that of the means, known where a cell is `replicated` in
    several hauls. `count` [year] counts the hauls, and `effective` allows for their unequal sizes.
    """

    covariance: np.ndarray
    replicated: np.ndarray
    count: np.ndarray
    effective: np.ndarray


@dataclass(frozen=True, kw_only=True)
class Cells:
    """A sample summarised on a full [year, age] grid; empty cells hold zeros.

    `weight` is the sum of sampling weights, scaled to total the number of fish. `mean` and
    `variance` are weighted. `squared_weight_moments[k]` sums weight² · (length − mean)^k for k up
    to 4, which is what robust standard errors need. `time_of_year` is the mean date of capture as a
    fraction of the year. It and `hauls` are None if the sample does not give them.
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
    hauls: _Hauls | None = None
    time_of_year: np.ndarray | None = None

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
    haul: np.ndarray | None = None,
    time_of_year: np.ndarray | None = None,
) -> Cells:
    """Summarise rows of fish by year and age, which is all that the cohort model needs.

    Args:
        age: Whole years, one value a row like the other arrays.
        length: In any one unit, which the results then have.
        year: The year of capture.
        count: How many fish a row stands for; one by default.
        weight: The sampling weight of each of them. Rows of zero count or weight are ignored.
        class_width: The precision of the lengths; by default the smallest gap between two.
        haul: A whole number that the fish caught together in a year share.
        time_of_year: The date of capture, from 0 on 1 January to 1.

    >>> cells = tabulate(age=[1, 1, 2], length=[100, 120, 190], year=[2001, 2001, 2002])
    >>> cells.mean.tolist()
    [[110.0, 0.0], [0.0, 190.0]]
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
    hauls = dates = None
    if haul is not None:
        share = count * weight / divisor.ravel()[cell]
        hauls = _between_hauls(haul_numbers(haul, rows)[used], cell, share, deviation, total(1.0))
    if time_of_year is not None:
        dates = total(weight * _column("time of year", time_of_year, rows)[used]) / divisor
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
        hauls=hauls,
        time_of_year=dates,
    )


def _between_hauls(
    haul: np.ndarray, cell: np.ndarray, share: np.ndarray, deviation: np.ndarray, fish: np.ndarray
) -> _Hauls:
    """The cluster sandwich, corrected for each haul's share (Bell and McCaffrey 2002)."""
    years, ages = fish.shape
    covariance, replicated = np.zeros((years, ages, ages)), np.zeros(fish.shape, dtype=bool)
    count, effective = np.zeros(years, dtype=int), np.zeros(years)
    for year in np.flatnonzero(fish.any(axis=1)):
        rows = cell // ages == year
        names, place = np.unique(haul[rows], return_inverse=True)
        shares, sums = (
            np.bincount(place * ages + cell[rows] % ages, x, names.size * ages).reshape(-1, ages)
            for x in (share[rows], share[rows] * deviation[rows])
        )
        replicated[year] = (fish[year] > 0) & (shares.max(axis=0) < 1 - 1e-9)
        sums *= replicated[year] / np.sqrt(np.maximum(1 - shares, 1e-9))
        sizes = shares @ fish[year]
        covariance[year], count[year] = sums.T @ sums, names.size
        effective[year] = sizes.sum() ** 2 / (sizes @ sizes)
    return _Hauls(covariance=covariance, replicated=replicated, count=count, effective=effective)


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
