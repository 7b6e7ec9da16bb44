"""Turn fitted parameters into the quantities that people read."""

import numpy as np

from growthdash.core.growth.cohort.likelihood import Likelihood
from growthdash.core.growth.cohort.results import Asymptotes, Estimate, LengthAtAge
from growthdash.core.growth.cohort.start import bounds
from growthdash.core.growth.cohort.uncertainty import _Errors

WEAK_MARGIN = 0.25  # an estimate is weak when its interval reaches further than this share of it


def growth_rate(point: Likelihood, uncertainty: _Errors) -> Estimate:
    """The growth rate of Croll (2022, eq. 2.7), per year, with an interval symmetric in logs.

        r_B = −ln(decay)

    Args:
        point: The likelihood at its optimum, whose first parameter is the decay.
        uncertainty: The errors for independent fish, or those that allow for the survey's noise.

    >>> from growthdash.core.growth.cohort.cells import tabulate
    >>> from growthdash.core.growth.cohort.fit import fit_cohorts
    >>> year, age = np.indices((6, 5)).reshape(2, -1).repeat(2, axis=1) + [[2000], [1]]
    >>> length = 400 * (1 - np.exp(-0.3 * age)) + np.tile([-10, 10], 30)
    >>> fit = fit_cohorts(tabulate(age=age, length=length, year=year), yearly=False)
    >>> round(fit.growth_rate.value, 2)
    0.3
    """
    decay = point.parameters[0]
    low, high = bounds(point.design)
    gradient = np.eye(1, low.size)[0] / decay
    error = float(uncertainty.standard_error(gradient))
    if np.isnan(error) or not low[0] < decay < high[0]:
        return Estimate(value=np.nan, standard_error=np.nan, low=np.nan, high=np.nan)
    rate = float(-np.log(decay))
    factor = float(np.exp(min(float(uncertainty.quantile(gradient)) * error / rate, 50)))
    return Estimate(value=rate, standard_error=error, low=rate / factor, high=rate * factor)


def asymptotes(point: Likelihood, uncertainty: _Errors, groups: tuple[str, ...]) -> Asymptotes:
    """The lengths and variances (Croll 2022, eq. 2.8) at which the yearly gains balance decay.

        L_T = gain / (1 − decay)        S_T² = variance gain / (1 − decay²) + class width² / 12

    Both L and S are in the unit of the lengths. `groups` names the groups that have their own, and
    the other arguments are those of `growth_rate`.

    >>> from growthdash.core.growth.cohort.cells import tabulate
    >>> from growthdash.core.growth.cohort.fit import fit_cohorts
    >>> year, age = np.indices((6, 5)).reshape(2, -1).repeat(2, axis=1) + [[2000], [1]]
    >>> length = 400 * (1 - np.exp(-0.3 * age)) + np.tile([-10, 10], 30)
    >>> fit = fit_cohorts(tabulate(age=age, length=length, year=year), yearly=False)
    >>> print(f"{fit.asymptotes.mean[0, 0]:.0f}")
    399
    """
    design = point.design
    decay, gains, variance_gains = design.split(point.parameters)
    term = design.asymptote
    # With r_B at its lower bound growth is a straight line, which has no asymptote.
    exists = (term >= 0) & (decay < bounds(design)[1][0])

    def slopes(by_decay: np.ndarray, offset: int, by_term: float) -> np.ndarray:
        gradient = by_term * (np.arange(point.parameters.size) == offset + term[..., None])
        gradient[..., 0] = by_decay
        return gradient

    def error(gradient: np.ndarray) -> np.ndarray:
        return np.where(exists, uncertainty.standard_error(gradient), np.nan)

    mean = gains[term] / (1 - decay)
    of_mean = slopes(mean / (1 - decay), 1, 1 / (1 - decay))
    mean_error = error(of_mean)
    margin = uncertainty.quantile(of_mean) * mean_error
    mean[np.isnan(mean_error)] = np.nan
    excess = variance_gains[term] / (1 - decay**2)
    variance_error = error(slopes(2 * decay * excess, 1 + design.terms, 1.0)) / (1 - decay**2)
    spread = np.where(np.isnan(variance_error), np.nan, np.sqrt(excess + design.variance_floor))
    return Asymptotes(
        years=design.cells.years[:-1],
        groups=groups,
        mean=mean,
        standard_error=mean_error,
        low=mean - margin,
        high=mean + margin,
        spread=spread,
        spread_standard_error=variance_error / (2 * spread),
        weak=margin > WEAK_MARGIN * mean,
    )


def length_at_age(point: Likelihood, uncertainty: _Errors) -> LengthAtAge:
    """The mean E and variance V that eq. 2.7 of Croll (2022) predicts, beside the observations.

        standardised residual = (observed mean − E) / √(V / effective fish)

    Lengths are in the data's unit, and the arguments are those of `growth_rate`.

    >>> from growthdash.core.growth.cohort.cells import tabulate
    >>> from growthdash.core.growth.cohort.fit import fit_cohorts
    >>> year, age = np.indices((6, 5)).reshape(2, -1).repeat(2, axis=1) + [[2000], [1]]
    >>> length = 400 * (1 - np.exp(-0.3 * age)) + np.tile([-10, 10], 30)
    >>> fit = fit_cohorts(tabulate(age=age, length=length, year=year), yearly=False)
    >>> fit.length_at_age.mean[-1].round(-1).tolist()
    [100.0, 180.0, 240.0, 280.0, 310.0]
    """
    design, cells = point.design, point.design.cells
    error = uncertainty.standard_error(
        np.pad(point.jacobians[0], ((0, 0), (0, 0), (0, design.terms)))
    )
    known = cells.sampled | (design.predicted & ~np.isnan(error))
    residual = np.where(cells.sampled, point.residual, np.nan)
    return LengthAtAge(
        years=cells.years,
        ages=cells.ages,
        mean=np.where(known, point.mean, np.nan),
        standard_error=np.where(known, error, np.nan),
        standard_deviation=np.where(known, np.sqrt(point.variance), np.nan),
        fish=cells.fish,
        observed_mean=np.where(cells.sampled, cells.mean, np.nan),
        observed_standard_deviation=np.where(cells.sampled, np.sqrt(cells.variance), np.nan),
        residual=residual,
        standardised_residual=residual * np.sqrt(cells.effective_fish / point.variance),
    )
