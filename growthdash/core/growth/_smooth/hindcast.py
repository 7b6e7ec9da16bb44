"""Forecast a survey's own past years, beside the mean of the three years before each."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from growthdash.core._progress import counted
from growthdash.core.growth._smooth.fit import MOST_WORK, check_driver, fit_smooth, work
from growthdash.core.growth._smooth.series import Driver, MeanSizes, mean_sizes
from growthdash.core.growth.cohort.cells import Cells
from growthdash.errors import InputError

FEWEST_FISH = 10
_FEWEST_YEARS_KNOWN = 8
_MOST_ORIGINS = 17


@dataclass(frozen=True, kw_only=True)
class Score:
    """Root mean square errors of log size, and the share of means within the 95% intervals.

    `p_value` tests whether the two errors differ, taking each of the `years` as one observation.
    """

    years_ahead: int
    years: int
    cells: int
    model: float
    three_year_mean: float
    coverage: float
    p_value: float


@dataclass(frozen=True, kw_only=True)
class Hindcast:
    """Forecasts from each of `origins`, as arrays [origin, years ahead − 1, age].

    `observed` is NaN in the cells that are not scored. They hold fewer than `fewest_fish`, or lack
    a three-year mean. `inside` says whether it lies in the model's 95% interval.
    """

    origins: np.ndarray
    fewest_fish: int
    observed: np.ndarray
    model: np.ndarray
    three_year_mean: np.ndarray
    inside: np.ndarray

    def squared_errors(self) -> np.ndarray:
        """Of log size: [model or three-year mean, origin, years ahead − 1, age]."""
        return np.log(np.stack([self.model, self.three_year_mean]) / self.observed) ** 2

    def scores(self) -> list[Score]:
        """One for each number of years ahead that could be checked."""
        found = []
        for lead, errors in enumerate(np.moveaxis(self.squared_errors(), 2, 0), start=1):
            scored = np.isfinite(errors[0])
            if not scored.any():
                continue
            gaps = np.nansum(errors[0] - errors[1], axis=1)[scored.any(axis=1)]
            model, recent = np.sqrt(errors[:, scored].mean(axis=1))
            found.append(
                Score(
                    years_ahead=lead,
                    years=gaps.size,
                    cells=int(scored.sum()),
                    model=float(model),
                    three_year_mean=float(recent),
                    coverage=float(self.inside[:, lead - 1][scored].mean()),
                    p_value=_p_value(gaps, lead),
                )
            )
        return found


def three_year_mean(sizes: MeanSizes) -> np.ndarray:
    """The plain mean at each age over the last three sampled years; NaN if they lack the age."""
    recent = sizes.mean[sizes.sampled.any(axis=1)][-3:]
    count = np.isfinite(recent).sum(axis=0)
    return np.nansum(recent, axis=0) / np.where(count, count, np.nan)


def hindcast(cells: Cells, driver: Driver | None = None, ahead: int = 1) -> Hindcast:
    """Refit with only what was known in each of up to 17 past years, and forecast from there.

    Args:
        cells: The survey, from `tabulate`.
        driver: As for `fit_smooth`. Each refit sees it up to its own last year.
        ahead: How many years each forecast reaches.
    """
    surveyed, whole = cells.years[cells.sampled.any(axis=1)], mean_sizes(cells)
    origins = surveyed[_FEWEST_YEARS_KNOWN - 1 : -1]
    origins = origins[np.diff(surveyed)[_FEWEST_YEARS_KNOWN - 1 :] <= ahead]
    origins = origins[-int(np.clip(2 * MOST_WORK / work(whole), 3, _MOST_ORIGINS)) :]
    if surveyed.size <= _FEWEST_YEARS_KNOWN:
        raise InputError(
            f"That takes at least {_FEWEST_YEARS_KNOWN + 1} years of samples, "
            f"and there are {surveyed.size}."
        )
    # A table of means, or a thin survey, is judged on the cells that it has.
    full = cells.fish >= FEWEST_FISH
    fewest = FEWEST_FISH if full.sum() >= cells.sampled.sum() / 4 else 0
    later = np.where(cells.fish >= fewest, whole.mean, np.nan)
    later = np.concatenate([later, np.full((ahead, cells.ages.size), np.nan)])
    sampling = np.concatenate([_sampling_variance(whole), np.zeros((ahead, cells.ages.size))])

    observed, model, recent = np.full((3, origins.size, ahead, cells.ages.size), np.nan)
    inside = np.zeros(observed.shape, dtype=bool)
    for row, year in enumerate(counted(origins, "Forecasting past years")):
        known = mean_sizes(cells, until=year)
        try:
            forecast = fit_smooth(known, _usable(driver, known), ahead).forecast
        except InputError:
            continue  # too little was known by then, so this year is not scored
        coming = slice(known.years.size, known.years.size + ahead)
        model[row], recent[row] = forecast.mean.clip(1e-3 * known.typical), three_year_mean(known)
        observed[row] = np.where(np.isfinite(recent[row]), later[coming], np.nan)
        reach = np.hypot((forecast.high - forecast.low) / 2, 1.96 * np.sqrt(sampling[coming]))
        inside[row] = np.abs(observed[row] - (forecast.high + forecast.low) / 2) <= reach
    if np.isnan(observed).all():
        raise InputError("No past year was followed soon enough by samples to check it against.")
    return Hindcast(
        origins=origins,
        fewest_fish=fewest,
        observed=observed,
        model=model,
        three_year_mean=recent,
        inside=inside,
    )


def _usable(driver: Driver | None, known: MeanSizes) -> Driver | None:
    if driver is None:
        return None
    driver = driver.until(known.years[-1])
    try:
        check_driver(driver, known)
    except InputError:
        return None
    return driver


def _sampling_variance(sizes: MeanSizes) -> np.ndarray:
    own = np.zeros(sizes.mean.shape) if sizes.variance is None else sizes.variance
    return own if sizes.shared is None else own + np.outer(sizes.shared, sizes.typical**2)


def _p_value(gaps: np.ndarray, lead: int) -> float:
    """A paired t-test. Forecasts that overlap count as one."""
    independent = gaps.size / lead
    if independent < 3 or not np.ptp(gaps):
        return np.nan
    t = gaps.mean() / gaps.std(ddof=1) * np.sqrt(independent)
    return float(2 * stdtr(independent - 1, -abs(t)))
