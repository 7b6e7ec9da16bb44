"""What the smooth cohort model is fitted to: mean sizes by year and age, and a yearly driver."""

from dataclasses import dataclass

import numpy as np

from growthdash.core.growth.cohort._noise import _SAME_DATE
from growthdash.core.growth.cohort.cells import Cells


@dataclass(frozen=True, kw_only=True)
class MeanSizes:
    """Mean size [year, age] for consecutive `years` and `ages`; NaN where there is none.

    `variance` [year, age] is the sampling variance of each mean on its own, and `shared` [year] the
    squared CV of an error that all of a year's means have in common. `lateness` [year, age] is the
    time in years from the survey's usual date to that of the cell. Each is zero if None.
    """

    years: np.ndarray
    ages: np.ndarray
    mean: np.ndarray
    variance: np.ndarray | None = None
    shared: np.ndarray | None = None
    lateness: np.ndarray | None = None

    @property
    def sampled(self) -> np.ndarray:
        """Which cells have a mean."""
        return np.isfinite(self.mean)

    @property
    def typical(self) -> np.ndarray:
        """The plain mean of each age's means; an age without any lies between its neighbours."""
        count = self.sampled.sum(axis=0)
        seen = count > 0
        return np.interp(self.ages, self.ages[seen], np.nansum(self.mean, 0)[seen] / count[seen])


@dataclass(frozen=True, kw_only=True)
class Driver:
    """A yearly series in rising `years`. A year's value acts on growth from it to the next."""

    years: np.ndarray
    values: np.ndarray

    def at(self, years: np.ndarray) -> np.ndarray:
        """Straight across gaps, at its first value before it starts and its last after it ends."""
        return np.interp(years, self.years, self.values)

    def until(self, year: int) -> "Driver":
        """What was known of it in `year`."""
        known = self.years <= year
        return Driver(years=self.years[known], values=self.values[known])


def mean_sizes(cells: Cells, until: int | None = None) -> MeanSizes:
    """The means of a survey with their sampling errors, from the years up to `until` alone.

    A mean has the variance s²/n, where s² is pooled over the years of its age and n is the
    effective number of fish. What hauls and dates add is allowed for if the cells hold them.
    """
    kept = slice(None if until is None else int(np.searchsorted(cells.years, until, "right")))
    sampled, fish = cells.sampled[kept], cells.effective_fish[kept]
    mean = np.where(sampled, cells.mean[kept], np.nan)
    years, ages = cells.years[kept], cells.ages
    typical = MeanSizes(years=years, ages=ages, mean=mean).typical
    variance = spread_at_age(cells, kept) ** 2 / np.where(sampled, fish, 1)
    shared = lateness = None
    if cells.hauls is not None:
        hauls = np.maximum(cells.hauls.effective[kept], 1)
        excess = cells.hauls.covariance[kept] - variance[..., None] * np.eye(ages.size)
        own, common = _between_hauls(
            excess / np.outer(typical, typical), fish * cells.hauls.replicated[kept], hauls
        )
        variance, shared = variance + own * typical**2 / hauls[:, None], common / hauls
    if cells.time_of_year is not None and np.ptp(cells.time_of_year[kept][sampled]) >= _SAME_DATE:
        dates = cells.time_of_year[kept]
        lateness = sampled * (dates - np.average(dates, weights=fish))
    return MeanSizes(
        years=years, ages=ages, mean=mean, variance=variance, shared=shared, lateness=lateness
    )


def spread_at_age(cells: Cells, years: slice = slice(None)) -> np.ndarray:
    """The s.d. between fish of one age and year. An age with too few takes its neighbours'."""
    fish = cells.effective_fish[years]
    freedom = np.maximum(fish - 1, 0).sum(axis=0)
    known = freedom >= 3
    if not known.any():
        return np.zeros(cells.ages.size)
    squares = (fish * cells.variance[years]).sum(axis=0)
    return np.sqrt(np.interp(cells.ages, cells.ages[known], squares[known] / freedom[known]))


def _between_hauls(excess: np.ndarray, fish: np.ndarray, hauls: np.ndarray) -> tuple[float, float]:
    """The squared CVs between hauls: of one age alone, and of all ages together.

    One year has too few hauls to give its own covariance, so the years are pooled.
    """
    weight = np.sqrt(fish[:, :, None] * fish[:, None, :])
    same = np.eye(fish.shape[1], dtype=bool)

    def pooled(pairs: np.ndarray) -> float:
        expected = np.sum(weight * pairs / hauls[:, None, None])
        return max(float(np.sum(weight * pairs * excess) / expected), 0.0) if expected else 0.0

    common = pooled(~same)
    return max(pooled(same) - common, 0.0), common
