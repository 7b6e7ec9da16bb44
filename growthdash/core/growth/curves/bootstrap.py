"""Bootstrap intervals for a curve and its parameters.

Each replicate redraws the mean length at every age around the fitted curve, with the scatter
seen at that age, and refits. This is a wild bootstrap with Gaussian multipliers, summed by age:
it allows for scatter that changes with age and for sampling weights, and never loses an age.
"""

import dataclasses

import numpy as np
from numpy.typing import ArrayLike

from growthdash.core.growth.curves._least_squares import least_squares
from growthdash.core.growth.curves.fit import CurveFit, expectation, sensitivity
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
    """Intervals for the parameters of `fit`, and a pointwise band for its curve at `ages`."""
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
    _, leverage = sensitivity(expected, fit.coordinates, weights)
    borrowed = _BORROWED_FISH * fit.sigma**2 * squared_weights
    variance_of_sum = (fish * squares + borrowed) / (fish - leverage + _BORROWED_FISH)
    # Student's t, because the scatter is itself an estimate.
    freedom = sample.fish - fit.coordinates.size
    inflation = np.sqrt(freedom / random.chisquare(freedom, (replicates, 1)))
    draws = inflation * random.standard_normal((replicates, weights.size))
    targets = expected(fit.coordinates) + draws * np.sqrt(variance_of_sum) / weights
    starts = np.tile(fit.coordinates, (replicates, 1))
    return least_squares(expected, starts, targets, weights, curve.limits, tolerance=1e-6).points


def _percentiles(values: np.ndarray, level: float) -> np.ndarray:
    """A replicate without a value counts against both ends, so it can only widen the interval."""
    outside = max(round((len(values) + 1) * (1 - level) / 2) - 1, 0)
    missing = np.isnan(values)
    low = np.sort(np.where(missing, -np.inf, values), axis=0)[outside]
    high = np.sort(np.where(missing, np.inf, values), axis=0)[-1 - outside]
    return np.array([low, high])
