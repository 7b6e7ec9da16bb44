"""Bootstrap intervals for a curve and its parameters.

Each replicate redraws the mean length at every age around the fitted curve, with the scatter
seen at that age, and refits. This is a wild bootstrap with Gaussian multipliers, summed by age:
it allows for scatter that changes with age and for sampling weights, and never loses an age.
Where the sample names hauls, each haul has one multiplier for all its fish.
"""

import dataclasses

import numpy as np
from numpy.typing import ArrayLike

from growthdash.core.growth.curves._least_squares import jacobian, least_squares
from growthdash.core.growth.curves.fit import CurveFit, _pulls, expectation, sensitivity
from growthdash.core.growth.curves.models import CURVES
from growthdash.core.growth.curves.sample import AgeSample, age_classes
from growthdash.errors import InputError

# An age with few fish borrows this many fish's worth of scatter from the whole sample.
_BORROWED_FISH = 4.0
_REPLICATES = (100, 20_000)


@dataclasses.dataclass(frozen=True, kw_only=True)
class CurveIntervals:
    """Percentile intervals, infinite at an open end. `lower` and `upper` bound the curve."""

    level: float
    replicates: int
    parameters: dict[str, tuple[float, float]]
    ages: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    notes: tuple[str, ...]


def bootstrap_curve(
    sample: AgeSample,
    fit: CurveFit,
    ages: ArrayLike,
    *,
    replicates: int = 1000,
    level: float = 0.95,
    seed: int = 0,
) -> CurveIntervals:
    """Percentile intervals for the parameters of a curve, and a pointwise band for the curve.

    This is the wild bootstrap of Wu (1986). A replicate is the fitted curve plus each residual
    times a standard normal number, L* = L(t) + v·e, and the fish of one haul share their v.

    Args:
        sample: The fish, from `summarise`.
        fit: Their curve, from `fit_curve`. The intervals have its units.
        ages: Where the band is wanted.
        replicates: The number of refits, from 100 to 20,000.
        level: The share of samples in which an interval should hold the truth.
        seed: The same seed gives the same intervals.

    >>> from growthdash.core.growth.curves.fit import fit_curve
    >>> from growthdash.core.growth.curves.sample import summarise
    >>> age = np.repeat([1, 2, 3, 4, 6, 8], 4)
    >>> length = 500 * (1 - np.exp(-0.3 * age)) + np.tile([-9, -3, 3, 9], 6)
    >>> sample = summarise(age, length)
    >>> low, high = bootstrap_curve(sample, fit_curve(sample), ages=[5]).parameters["L_inf"]
    >>> 480 < low < 500 < high < 520
    True
    """
    if not _REPLICATES[0] <= replicates <= _REPLICATES[1]:
        raise InputError(
            f"The bootstrap takes {_REPLICATES[0]} to {_REPLICATES[1]} replicates, "
            f"not {replicates}."
        )
    if not 0 < level < 1:
        raise InputError(f"The confidence level must lie between 0 and 1, not {level}.")
    curve = CURVES[fit.model]
    ages = np.atleast_1d(np.asarray(ages, dtype=float))
    refits = _refit(sample, fit, replicates, np.random.default_rng(seed))
    values = curve.to_parameters(refits, fit.age_range)
    notes = []
    if curve.asymptotic:
        values[:, 1] = np.maximum(values[:, 1], 0)
        unbounded = np.isinf(values[:, 0]).mean()
        if unbounded >= (1 - level) / 2:
            notes.append(
                f"In {unbounded:.0%} of bootstrap samples growth does not level off, "
                "so the data set no upper limit on L∞."
            )
    low, high = _percentiles(values, level).tolist()
    lower, upper = _percentiles(curve.lengths(refits, ages, fit.age_range), level)
    return CurveIntervals(
        level=level,
        replicates=replicates,
        parameters=dict(zip(curve.parameters, zip(low, high, strict=True), strict=True)),
        ages=ages,
        lower=lower,
        upper=upper,
        notes=tuple(notes),
    )


def _refit(
    sample: AgeSample, fit: CurveFit, replicates: int, random: np.random.Generator
) -> np.ndarray:
    curve = CURVES[fit.model]
    moments, robust = sample.moments[fit.error], sample.robust_moments[fit.error]
    fitted = expectation(curve, fit.error, sample.ages, fit.age_range)(fit.coordinates)
    classes = age_classes(sample.ages)
    fish, weights, squared_weights, squares, age_sums = (
        np.bincount(classes, values)
        for values in (
            sample.counts,
            moments.weight,
            robust.weight,
            robust.squares_around(fitted),
            moments.weight * sample.ages,
        )
    )
    class_ages = np.clip(age_sums / weights, *fit.age_range)
    expected = expectation(curve, fit.error, class_ages, fit.age_range)
    pulls = _pulls(sample, fit)
    # Student's t, because the scatter is itself an estimate.
    freedom = pulls.freedom if pulls else sample.fish - fit.coordinates.size
    inflation = np.sqrt(freedom / random.chisquare(freedom, (replicates, 1)))
    if pulls:
        # A sum of normal multipliers over the hauls is normal, so it is drawn in one go.
        slopes = np.nan_to_num(jacobian(expected, fit.coordinates), posinf=0, neginf=0)
        spread = np.linalg.qr(pulls.shifts.T, mode="r") @ slopes.T
        draws = random.standard_normal((replicates, len(spread))) @ spread
    else:
        _, leverage = sensitivity(expected, fit.coordinates, weights)
        borrowed = _BORROWED_FISH * fit.sigma**2 * squared_weights
        variance_of_sum = (fish * squares + borrowed) / (fish - leverage + _BORROWED_FISH)
        spread = np.sqrt(variance_of_sum) / weights
        draws = random.standard_normal((replicates, weights.size)) * spread
    targets = expected(fit.coordinates) + inflation * draws
    starts = np.tile(fit.coordinates, (replicates, 1))
    return least_squares(expected, starts, targets, weights, curve.limits, tolerance=1e-6).points


def _percentiles(values: np.ndarray, level: float) -> np.ndarray:
    """A replicate without a value counts against both ends, so it can only widen the interval."""
    outside = max(round((len(values) + 1) * (1 - level) / 2) - 1, 0)
    missing = np.isnan(values)
    low = np.sort(np.where(missing, -np.inf, values), axis=0)[outside]
    high = np.sort(np.where(missing, np.inf, values), axis=0)[-1 - outside]
    return np.array([low, high])
