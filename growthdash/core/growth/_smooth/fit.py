"""Fit the smooth cohort model, and forecast from it."""

from dataclasses import dataclass

import numpy as np

from growthdash.core.growth._smooth.likelihood import BOUNDS, PLAIN, Likelihood, Solution, natural
from growthdash.core.growth._smooth.search import Plausible, best_point, plausible_points
from growthdash.core.growth._smooth.series import Driver, MeanSizes
from growthdash.core.growth.cohort._optimum import on_one_thread
from growthdash.core.growth.cohort.results import Estimate
from growthdash.errors import InputError

FEWEST_YEARS = 5
MOST_WORK = 1.5e7
_FEWEST_CELLS = 12
_SMOOTHED_POINTS = 32
_SERIES = ("sd_asymptote", "ar_asymptote", "sd_start", "ar_start", "cv")


@dataclass(frozen=True, kw_only=True)
class Band:
    """Estimates with 95% intervals. The narrower `sd` takes the parameters as known."""

    mean: np.ndarray
    sd: np.ndarray
    low: np.ndarray
    high: np.ndarray


@dataclass(frozen=True, kw_only=True)
class Change:
    """From the mean asymptote of one run of years to that of a later one.

    `z` is the change in standard errors. Runs of years are compared because a survey that comes
    late, or has few hauls, makes single years look good or bad.
    """

    earlier: tuple[int, int]
    later: tuple[int, int]
    before: float
    after: float
    z: float


@dataclass(frozen=True, kw_only=True)
class SmoothFit:
    """A fitted smooth cohort model, in the unit of its sizes.

    `parameters` holds r_B, mean_asymptote (L̄, at a driver of zero), sd_asymptote, ar_asymptote,
    mean_start (S̄), sd_start, ar_start and cv. `slope` is β, per unit of the driver.
    `asymptote` [year] and `size` [year, age] cover the years of `sizes`, and `forecast` [year, age]
    those after them. A forecast is of a survey's mean with no sampling error. `changes` compare
    the thirds of the years: first with last, first with middle, and middle with last.
    """

    sizes: MeanSizes
    converged: bool
    negative_log_likelihood: float
    parameter_count: int
    parameters: dict[str, Estimate]
    slope: Estimate | None
    asymptote: Band
    size: Band
    forecast: Band
    changes: tuple[Change, ...]

    @property
    def growth_rate(self) -> Estimate:
        """r_B, per year."""
        return self.parameters["r_B"]

    @property
    def forecast_years(self) -> np.ndarray:
        """The years of `forecast`."""
        return self.sizes.years[-1] + 1 + np.arange(len(self.forecast.mean))


@on_one_thread
def fit_smooth(sizes: MeanSizes, driver: Driver | None = None, ahead: int = 0) -> SmoothFit:
    """Fit the smooth cohort model by maximum likelihood, from automatic starts.

    The true mean size follows the recursion of Croll (2022, eq. 2.7), with random yearly values:

        m[a+1, t+1] = exp(−r_B)·m[a, t] + (1 − exp(−r_B))·L_t
        L_t = L̄ + β·z_t + an AR(1) series
        m[youngest, t] = S̄ + another AR(1) series

    An observed mean adds its sampling error and noise with a constant coefficient of variation.

    Args:
        sizes: Mean lengths by year and age, or anything proportional to them.
        driver: The yearly series z, in any unit.
        ahead: How many years to forecast.

    >>> years, ages = np.arange(2000, 2015), np.arange(1, 7)
    >>> noise = np.random.default_rng(1).normal(0, 2, (15, 6))
    >>> mean = 400 * (1 - np.exp(-0.3 * ages)) + noise
    >>> fit = fit_smooth(MeanSizes(years=years, ages=ages, mean=mean), ahead=1)
    >>> print(f"{fit.growth_rate.value:.1f} {fit.forecast.mean[0, 2]:.0f}")
    0.3 237
    """
    _check(sizes, driver)
    likelihood = Likelihood(sizes, driver, ahead)
    point, converged = best_point(likelihood)
    plausible, solution = plausible_points(likelihood, point)
    best = likelihood.solve(point[None])
    estimates = _nonlinear(point, plausible, likelihood.scale)
    estimates |= _linear(likelihood, best, solution, plausible, driven=driver is not None)
    slope = estimates.pop("slope", None)

    bands, changes = _smoothed(likelihood, sizes, ahead, point, plausible)
    return SmoothFit(
        sizes=sizes,
        converged=converged,
        negative_log_likelihood=float(best.value[0]),
        parameter_count=point.size + best.terms.size,
        parameters=estimates,
        slope=slope,
        asymptote=bands[0],
        size=bands[1],
        forecast=bands[2],
        changes=changes,
    )


def work(sizes: MeanSizes) -> float:
    """The multiplications in one run of the filter, to within a constant."""
    return float((sizes.sampled.sum() + 2 * sizes.years.size) * (sizes.ages.size + 2) ** 2)


def _smoothed(
    likelihood: Likelihood, sizes: MeanSizes, ahead: int, point: np.ndarray, plausible: Plausible
) -> tuple[list[Band], tuple[Change, ...]]:
    """The bands of the asymptote, of past sizes and of the forecast, and the changes."""
    few, past = plausible.thinned(_SMOOTHED_POINTS), sizes.years.size
    points = np.vstack([np.append(point, PLAIN), few.points])
    thirds = np.array_split(np.arange(past - 1), 3)
    pairs = [(thirds[0], thirds[2]), (thirds[0], thirds[1]), (thirds[1], thirds[2])]
    contrasts = np.zeros((len(pairs), past + ahead))
    for row, (earlier, later) in zip(contrasts, pairs, strict=True):
        row[earlier], row[later] = -1 / earlier.size, 1 / later.size
    mean, variance, doubt, gaps, gaps_variance = likelihood.states(points, contrasts)
    scores = (
        few.weights @ gaps[1:] / np.sqrt(few.weights @ gaps_variance[1:] + few.spread(gaps[1:]))
    )
    changes = tuple(
        Change(
            earlier=(int(sizes.years[earlier[0]]), int(sizes.years[earlier[-1]])),
            later=(int(sizes.years[later[0]]), int(sizes.years[later[-1]])),
            before=float(mean[0, earlier, -1].mean()),
            after=float(mean[0, later, -1].mean()),
            z=float(z),
        )
        for (earlier, later), z in zip(pairs, scores, strict=True)
    )
    cv, year_cv, power = natural(points)[:, 5:].T[..., None, None]
    noise = (cv * likelihood.typical) ** 2 + (year_cv * likelihood.typical**power) ** 2
    variance[:, past:, :-1] += noise * likelihood.scale**2
    low, high = few.interval(mean[1:], (variance + doubt)[1:])
    low, high = np.minimum(low, mean[0]), np.maximum(high, mean[0])
    whole = {"mean": mean[0], "sd": np.sqrt(variance[0]), "low": low, "high": high}
    parts = (np.s_[:past, -1], np.s_[:past, :-1], np.s_[past:, :-1])
    return [Band(**{key: whole[key][part] for key in whole}) for part in parts], changes


def _estimate(value: float, variance: float, low: float, high: float) -> Estimate:
    return Estimate(
        value=float(value),
        standard_error=float(np.sqrt(variance)),
        low=float(min(low, value)),
        high=float(max(high, value)),
    )


def _nonlinear(point: np.ndarray, plausible: Plausible, scale: float) -> dict[str, Estimate]:
    points, weights = np.vstack([np.append(point, PLAIN), plausible.points]), plausible.weights
    logs, rates = points[1:, 0], np.exp(points[:, 0])
    low, high = np.exp(weights @ logs + np.array([-1.96, 1.96]) * np.sqrt(plausible.spread(logs)))
    found = {"r_B": _estimate(rates[0], plausible.spread(rates[1:]), low, high)}
    # An s.d. at the floor of the search stands for zero.
    series = np.where(points[:, 1:6] > BOUNDS[1, 0] + 1, natural(points)[:, 1:6], 0)
    for name, values in zip(_SERIES, (series * [scale, 1, scale, 1, 1]).T, strict=True):
        low, high = np.quantile(values[1:], [0.025, 0.975], weights=weights, method="inverted_cdf")
        found[name] = _estimate(values[0], plausible.spread(values[1:]), low, high)
    return found


def _linear(
    likelihood: Likelihood, best: Solution, each: Solution, plausible: Plausible, *, driven: bool
) -> dict[str, Estimate]:
    unit = np.eye(best.terms.size) * likelihood.scale
    sums = {"mean_asymptote": unit[0], "mean_start": unit[1]}
    if driven:
        sums["slope"] = unit[2] / likelihood.driver_sd
        sums["mean_asymptote"] = unit[0] - likelihood.driver_mean * sums["slope"]
    found = {}
    for name, row in sums.items():
        values, variances = each.terms @ row, each.covariance @ row @ row
        low, high = plausible.interval(values, variances)
        variance = plausible.spread(values) + plausible.weights @ variances
        found[name] = _estimate(best.terms[0] @ row, variance, float(low), float(high))
    return found


def _check(sizes: MeanSizes, driver: Driver | None) -> None:
    sampled = sizes.sampled
    years, ages = int(sampled.any(axis=1).sum()), int(sampled.any(axis=0).sum())
    if years < FEWEST_YEARS or ages < 3 or sampled.sum() < _FEWEST_CELLS:
        raise InputError(
            f"The smooth cohort model needs at least {FEWEST_YEARS} years, 3 ages and "
            f"{_FEWEST_CELLS} mean sizes to learn how growth changes. These data have {years}, "
            f"{ages} and {sampled.sum()}."
        )
    if not np.all(sizes.mean[sampled] > 0):
        raise InputError("The smooth cohort model needs every mean size to be above zero.")
    if work(sizes) > MOST_WORK:
        raise InputError(
            f"{sizes.years.size} years and {sizes.ages.size} ages are too many for the smooth "
            "cohort model. Narrow the range of ages."
        )
    if driver is not None:
        check_driver(driver, sizes)


def check_driver(driver: Driver, sizes: MeanSizes) -> None:
    """Refuse a driver whose slope these years cannot show."""
    first, last = sizes.years[0], sizes.years[-1]
    during = driver.values[(driver.years >= first) & (driver.years <= last)]
    if during.size < FEWEST_YEARS:
        raise InputError(
            f"The driver has values for {during.size} of the years from {first} to {last}, "
            f"and needs them for at least {FEWEST_YEARS}."
        )
    if np.ptp(during[:-1]) <= 1e-9 * np.abs(during).max():
        raise InputError(
            f"The driver does not change in the years from {first} to {last - 1}, "
            "so it cannot explain a change in growth."
        )
