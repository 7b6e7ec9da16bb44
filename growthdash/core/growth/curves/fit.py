"""Fit one curve by maximum likelihood, with no starting values from the user."""

import dataclasses
import itertools
import math

import numpy as np
from numpy.typing import ArrayLike

from growthdash.core.growth.curves import _notes
from growthdash.core.growth.curves._clusters import FEW_HAULS, Pulls, haul_pulls
from growthdash.core.growth.curves._least_squares import Model, jacobian, least_squares
from growthdash.core.growth.curves.models import CURVES, Curve, check_choice, on_error_scale
from growthdash.core.growth.curves.sample import AgeSample, age_classes
from growthdash.errors import InputError

_START_RATES = (-1.0, 1.0, 3.0, 9.0)
_START_POWERS = (-3.0, -1.0, 0.0, 1.0, 3.0)


@dataclasses.dataclass(frozen=True, kw_only=True)
class CurveFit:
    """A fitted curve. A parameter or standard error that does not exist is NaN.

    `sigma` is the residual standard deviation: of length, or of its logarithm under
    multiplicative error. The likelihood is that of the lengths under either error.
    `design_effect` is the mean factor by which sampling weights inflate variances.
    If `hauls` is above 0 the standard errors rest on the differences between that many hauls,
    `haul_effect` is the further factor for those, and `independent_errors` ignores them.
    """

    model: str
    error: str
    fish: float
    age_range: tuple[float, float]
    coordinates: np.ndarray
    parameters: dict[str, float]
    standard_errors: dict[str, float]
    sigma: float
    negative_log_likelihood: float
    design_effect: float
    converged: bool
    unidentified: tuple[str, ...]
    notes: tuple[str, ...]
    hauls: int = 0
    haul_effect: float = 1.0
    independent_errors: dict[str, float] | None = None

    @property
    def parameter_count(self) -> int:
        """The curve's parameters and the variance."""
        return len(self.parameters) + 1

    @property
    def aic(self) -> float:
        return 2 * self.negative_log_likelihood + 2 * self.parameter_count

    @property
    def aicc(self) -> float:
        """AIC corrected for small samples; infinite if there are too few fish to correct it."""
        count = self.parameter_count
        spare = self.fish - count - 1
        return self.aic + 2 * count * (count + 1) / spare if spare > 0 else math.inf

    def predict(self, ages: ArrayLike) -> np.ndarray:
        """Mean length at each age; the median under multiplicative error."""
        ages = np.asarray(ages, dtype=float)
        lengths = CURVES[self.model].lengths(self.coordinates, ages.ravel(), self.age_range)
        return lengths.reshape(ages.shape)

    def residuals(self, age: ArrayLike, length: ArrayLike) -> np.ndarray:
        """Observed minus predicted, on the scale of the error, in units of `sigma`."""
        observed = on_error_scale(np.asarray(length, dtype=float), self.error)
        return (observed - on_error_scale(self.predict(age), self.error)) / self.sigma


def fit_curve(
    sample: AgeSample, model: str = "von-bertalanffy", error: str = "additive"
) -> CurveFit:
    """Fit a growth curve by maximum likelihood, which here is least squares.

    The default is the curve of von Bertalanffy (1938),

        L(t) = L∞ · (1 − exp(−K (t − t0)))

    with L∞ in the unit of the lengths, t0 in that of the ages and K per unit of age. Standard
    errors are sandwich estimates if the sample has sampling weights or hauls.

    Args:
        sample: The fish, from `summarise`.
        model: A key of `CURVES`, which holds each curve's equation.
        error: "additive" if length is normal around the curve, "multiplicative" if its log is.

    >>> from growthdash.core.growth.curves.sample import summarise
    >>> age = np.repeat([1, 2, 3, 4, 6, 8], 4)
    >>> length = 500 * (1 - np.exp(-0.3 * age)) + np.tile([-9, -3, 3, 9], 6)
    >>> fit = fit_curve(summarise(age, length))
    >>> round(fit.parameters["L_inf"]), round(fit.parameters["K"], 2)
    (500, 0.3)
    """
    check_choice(model, error)
    curve = CURVES[model]
    _check_size(curve, sample)
    age_range = (float(sample.ages[0]), float(sample.ages[-1]))
    moments = sample.moments[error]
    expected = expectation(curve, error, sample.ages, age_range)
    start = _search(curve, sample, error, age_range)
    solution = least_squares(expected, start[None], moments.mean, moments.weight, curve.limits)
    coordinates = solution.points[0]
    fitted = expected(coordinates)

    # A perfect fit would make the likelihood infinite; rounding error is the real limit.
    rounding = 1e-9 * (1.0 if error == "multiplicative" else sample.mean_length.max())
    squares = max(float(moments.squares_around(fitted).sum()), sample.fish * rounding**2)
    freedom = sample.fish - coordinates.size
    variance = squares / freedom
    likelihood = 0.5 * sample.fish * (math.log(2 * math.pi * squares / sample.fish) + 1)
    if error == "multiplicative":
        likelihood += float(moments.weight @ moments.mean)  # from log length back to length

    influence, leverage = sensitivity(expected, coordinates, moments.weight)
    noise = variance * moments.weight
    design_effect = 1.0
    if sample.weighted:
        noise = sample.robust_moments[error].squares_around(fitted) * sample.fish / freedom
        design_effect = float(leverage @ (noise / moments.weight) / leverage.sum() / variance)
    values, errors = _estimates(curve, coordinates, influence * np.sqrt(noise), age_range)
    independent, haul_effect = None, 1.0
    if pulls := haul_pulls(sample, error, fitted, jacobian(expected, coordinates)):
        independent, haul_effect = errors, pulls.inflation / variance / max(design_effect, 1e-6)
        _, errors = _estimates(curve, coordinates, pulls.shifts, age_range)

    flagged = _notes.unidentified(curve, values, errors, age_range[1] - age_range[0])
    ends = curve.lengths(coordinates, np.array(age_range), age_range)
    notes = _notes.explain(curve, sample, values, ends, flagged)
    if sample.hauls and not pulls:
        notes.append(FEW_HAULS)
    if not solution.converged[0]:
        notes.append("The fit was still creeping when it stopped. Try a three-parameter curve.")
    return CurveFit(
        model=model,
        error=error,
        fish=sample.fish,
        age_range=age_range,
        coordinates=coordinates,
        parameters=values,
        standard_errors=errors,
        sigma=math.sqrt(variance),
        negative_log_likelihood=likelihood,
        design_effect=design_effect,
        converged=bool(solution.converged[0]),
        unidentified=flagged,
        notes=tuple(notes),
        hauls=pulls.hauls.size if pulls else 0,
        haul_effect=haul_effect,
        independent_errors=independent,
    )


def _pulls(sample: AgeSample, fit: CurveFit) -> Pulls | None:
    expected = expectation(CURVES[fit.model], fit.error, sample.ages, fit.age_range)
    slopes = jacobian(expected, fit.coordinates)
    return haul_pulls(sample, fit.error, expected(fit.coordinates), slopes)


def expectation(
    curve: Curve, error: str, ages: np.ndarray, age_range: tuple[float, float]
) -> Model:
    """The function from coordinates to the expected value at `ages`, on the error's scale."""
    return lambda coordinates: on_error_scale(curve.lengths(coordinates, ages, age_range), error)


def sensitivity(
    expected: Model, coordinates: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """How each coordinate answers to each age's weighted sum, and each age's leverage."""
    roots = np.sqrt(weights)
    slopes = np.nan_to_num(roots[:, None] * jacobian(expected, coordinates), posinf=0, neginf=0)
    left, singular, right = np.linalg.svd(slopes, full_matrices=False)
    # A direction that the data do not see gets a huge variance, where pinv would give it none.
    singular = np.maximum(singular, 1e-14 * singular[0])
    return (right.T / singular) @ left.T / roots, np.sum(left**2, axis=1)


def _check_size(curve: Curve, sample: AgeSample) -> None:
    needed = len(curve.parameters)
    if sample.ages.size < needed:
        ages = ", ".join(f"{age:g}" for age in sample.ages)
        found = f"only one age ({ages})" if sample.ages.size == 1 else f"only ages {ages}"
        raise InputError(
            f"The {curve.title} curve needs fish of at least {needed} different ages, "
            f"but the sample has {found}."
        )
    if sample.fish < needed + 1:
        raise InputError(
            f"The {curve.title} curve needs at least {needed + 1} fish, "
            f"but the sample has {sample.fish:g}."
        )


def _search(
    curve: Curve, sample: AgeSample, error: str, age_range: tuple[float, float]
) -> np.ndarray:
    """The best fit to the age classes, from a grid of shapes through the two end classes."""
    moments = sample.moments[error]
    classes = age_classes(sample.ages)
    weights = np.bincount(classes, moments.weight)
    ages, means = (
        np.bincount(classes, moments.weight * values) / weights
        for values in (sample.ages, moments.mean)
    )
    ends = np.exp(means[[0, -1]]) if error == "multiplicative" else means[[0, -1]]
    ends = ends if curve.power == 1 else np.log(ends)
    grid = [_START_RATES, _START_POWERS] if curve.power is None else [_START_RATES]
    starts = np.array([[*ends, *shape] for shape in itertools.product(*grid)])
    expected = expectation(curve, error, np.clip(ages, *age_range), age_range)
    solutions = least_squares(expected, starts, means, weights, curve.limits, tolerance=1e-7)
    found = solutions.points[solutions.best]
    # Within its class the youngest fish can fall where a pooled fit has no positive length.
    defined = np.isfinite(expectation(curve, error, sample.ages, age_range)(found)).all()
    return found if defined else starts[solutions.best]


def _estimates(
    curve: Curve, coordinates: np.ndarray, spread: np.ndarray, age_range: tuple[float, float]
) -> tuple[dict[str, float], dict[str, float]]:
    """Parameters and delta-method errors, where the coordinates' covariance is spread·spreadᵀ."""
    values = curve.to_parameters(coordinates, age_range)
    slopes = jacobian(lambda points: curve.to_parameters(points, age_range), coordinates)
    if not np.isfinite(values[0]):
        values[:3] = np.nan
    with np.errstate(all="ignore"):
        errors = np.linalg.norm(slopes @ spread, axis=1)
    values[~np.isfinite(values)] = np.nan
    errors[~np.isfinite(values + errors)] = np.nan
    # At a limit the fit is no stationary point, and curvature says nothing of that coordinate.
    at_limit = np.abs(coordinates) >= curve.limits
    for keys, stopped in zip((("K", "a"), ("b",)), at_limit[2:], strict=False):
        errors[np.isin(list(curve.parameters), keys) & stopped] = np.nan
    return (
        dict(zip(curve.parameters, values.tolist(), strict=True)),
        dict(zip(curve.parameters, errors.tolist(), strict=True)),
    )
