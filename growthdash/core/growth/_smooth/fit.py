"""Fit the smooth cohort model, and forecast from it."""

from dataclasses import dataclass

import numpy as np

from growthdash.core.growth._smooth.likelihood import BOUNDS, Likelihood, natural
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
class SmoothFit:
    """A fitted smooth cohort model, in the unit of its sizes.

    `parameters` holds r_B, mean_asymptote (L̄, at a driver of zero), sd_asymptote, ar_asymptote,
    mean_start (S̄), sd_start, ar_start and cv. `slope` is β, per unit of the driver.
    `asymptote` [year] and `size` [year, age] cover the years of `sizes`, and `forecast` [year, age]
    those after them. A forecast is of a survey's mean with no sampling error.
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
    plausible = plausible_points(likelihood, point)
    best = likelihood.solve(point[None])
    estimates = _estimates(likelihood, point, plausible, driven=driver is not None)
    slope = estimates.pop("slope", None)

    few, past = plausible.thinned(_SMOOTHED_POINTS), sizes.years.size
    points = np.vstack([np.append(point, -np.inf), few.points])
    mean, variance, doubt = likelihood.states(points)
    noise = np.sum(natural(points)[:, 5:] ** 2, axis=1)
    variance[:, past:, :-1] += noise[:, None, None] * sizes.typical**2
    low, high = few.interval(mean[1:], (variance + doubt)[1:])
    whole = (mean[0], np.sqrt(variance[0]), np.minimum(low, mean[0]), np.maximum(high, mean[0]))

    def band(part: tuple[slice, slice | int]) -> Band:
        return Band(mean=whole[0][part], sd=whole[1][part], low=whole[2][part], high=whole[3][part])

    return SmoothFit(
        sizes=sizes,
        converged=converged,
        negative_log_likelihood=float(best.value[0]),
        parameter_count=point.size + best.terms.size,
        parameters=estimates,
        slope=slope,
        asymptote=band(np.s_[:past, -1]),
        size=band(np.s_[:past, :-1]),
        forecast=band(np.s_[past:, :-1]),
    )


def work(sizes: MeanSizes) -> float:
    """The multiplications in one run of the filter, to within a constant."""
    return float((sizes.sampled.sum() + 2 * sizes.years.size) * (sizes.ages.size + 2) ** 2)


def _estimates(
    likelihood: Likelihood, point: np.ndarray, plausible: Plausible, *, driven: bool
) -> dict[str, Estimate]:
    points, weights = np.vstack([np.append(point, -np.inf), plausible.points]), plausible.weights

    def estimate(values: np.ndarray, low: float, high: float, variance: float = 0.0) -> Estimate:
        variance += weights @ (values[1:] - weights @ values[1:]) ** 2
        value = float(values[0])
        return Estimate(
            value=value,
            standard_error=float(np.sqrt(variance)),
            low=min(float(low), value),
            high=max(float(high), value),
        )

    centre = weights @ points[1:, 0]
    reach = 1.96 * np.sqrt(weights @ (points[1:, 0] - centre) ** 2)
    found = {"r_B": estimate(np.exp(points[:, 0]), np.exp(centre - reach), np.exp(centre + reach))}

    solution = likelihood.solve(points)
    unit = np.eye(solution.terms.shape[1]) * likelihood.scale
    sums = {"mean_asymptote": unit[0], "mean_start": unit[1]}
    if driven:
        sums["slope"] = unit[2] / likelihood.driver_sd
        sums["mean_asymptote"] = unit[0] - likelihood.driver_mean * sums["slope"]
    for name, row in sums.items():
        values, variances = solution.terms @ row, solution.covariance[1:] @ row @ row
        low, high = plausible.interval(values[1:], variances)
        found[name] = estimate(values, float(low), float(high), weights @ variances)

    # An s.d. at the floor of the search stands for zero.
    spreads = np.where(points[:, 1:6] > BOUNDS[1, 0] + 1, natural(points)[:, 1:6], 0)
    series = spreads * [likelihood.scale, 1, likelihood.scale, 1, 1]
    for name, values in zip(_SERIES, series.T, strict=True):
        ends = np.quantile(values[1:], [0.025, 0.975], weights=weights, method="inverted_cdf")
        found[name] = estimate(values, ends[0], ends[1])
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
