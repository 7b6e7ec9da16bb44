"""Fit a form by least squares, with errors that allow for weights and hauls."""

import math

import numpy as np

from growthdash.core.growth._forms.estimates import Solved, Uncertainty, assemble, squared_up
from growthdash.core.growth._forms.form import Form
from growthdash.core.growth.curves._clusters import FEW_HAULS, haul_pulls
from growthdash.core.growth.curves._least_squares import Model, Solutions, jacobian, least_squares
from growthdash.core.growth.curves.fit import sensitivity
from growthdash.core.growth.curves.models import on_error_scale
from growthdash.core.growth.curves.sample import AgeSample, age_classes
from growthdash.errors import InputError

_LIMIT = 300.0


def check_size(title: str, sample: AgeSample, needed: int) -> None:
    """Refuse a sample with too few ages or fish for `needed` free parameters."""
    if sample.ages.size < needed or sample.fish < needed + 2:
        raise InputError(
            f"{title} needs at least {needed + 2} fish of {needed} different ages, but the "
            f"sample has {sample.fish:g} of {sample.ages.size}."
        )


def expectation(form: Form, error: str, where: np.ndarray) -> Model:
    """The function from coordinates to the expected values, on the error's scale."""
    return lambda points: on_error_scale(form.predict(points, where), error)


def pooled_ages(sample: AgeSample, error: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The ages, means and weights of at most 100 classes, which do for a search."""
    moments, classes = sample.moments[error], age_classes(sample.ages)
    weights = np.bincount(classes, moments.weight)
    ages = np.bincount(classes, moments.weight * sample.ages) / weights
    return ages, np.bincount(classes, moments.weight * moments.mean) / weights, weights


def descend(
    expected: Model, starts: np.ndarray, means: np.ndarray, weights: np.ndarray, tolerance: float
) -> Solutions:
    """Least squares from each start."""
    limits = np.full(starts.shape[-1], _LIMIT)
    return least_squares(expected, starts, means, weights, limits, tolerance)


def search(form: Form, sample: AgeSample, error: str, starts: np.ndarray, kept: int) -> np.ndarray:
    """Improve the `kept` most promising starts on classes of age, and give the best two."""
    ages, means, weights = pooled_ages(sample, error)
    expected = expectation(form, error, ages)
    with np.errstate(all="ignore"):
        promising = starts[np.argsort((means - expected(starts)) ** 2 @ weights)[:kept]]
    found = descend(expected, promising, means, weights, 1e-6)
    # Within its class the youngest fish can fall where a pooled fit has no positive length.
    return np.stack([found.points[found.best], promising[0]])


def fit_squares(
    form: Form, sample: AgeSample, error: str, starts: np.ndarray, where: np.ndarray | None = None
) -> Solved:
    """The best fit from `starts`. `where` has the conditions of each "age", if it is no age."""
    moments = sample.moments[error]
    expected = expectation(form, error, sample.ages if where is None else where)
    found = descend(expected, starts, moments.mean, moments.weight, 1e-14)
    if not np.isfinite(found.squares[found.best]):
        raise InputError(
            "With these settings the curve has no positive length at the youngest age. Free a "
            "fixed parameter, use additive scatter, or leave out the youngest fish."
        )
    point = form.tidied(found.points[found.best])
    uncertainty, squares = uncertainty_of(expected, point, sample, error)
    sigma = math.sqrt(squares / (sample.fish - point.size))
    loss = 0.5 * sample.fish * (math.log(2 * math.pi * squares / sample.fish) + 1)
    return assemble(
        form,
        point,
        uncertainty,
        lambda where: np.full(where.shape[-1], sigma),
        error=error,
        fish=sample.fish,
        sigma=sigma,
        negative_log_likelihood=loss
        + (error == "multiplicative") * float(moments.weight @ moments.mean),
        parameter_count=point.size + 1,
        converged=bool(found.converged[found.best]),
        notes=(FEW_HAULS,) if sample.hauls and not uncertainty.clusters else (),
    )


def uncertainty_of(
    expected: Model, point: np.ndarray, sample: AgeSample, error: str
) -> tuple[Uncertainty, float]:
    """The uncertainty of a least-squares fit, and its sum of squares.

    Standard errors are the usual ones unless there are weights or hauls. Intervals always rest on
    the scatter seen at each age (HC3 of MacKinnon and White 1985), which in fish grows with length.
    """
    moments, fitted = sample.moments[error], expected(point)
    rounding = 1e-9 * np.abs(moments.mean).max()
    squares = max(float(moments.squares_around(fitted).sum()), sample.fish * rounding**2)
    freedom = sample.fish - point.size
    variance = squares / freedom
    if pulls := haul_pulls(sample, error, fitted, jacobian(expected, point)):
        spread = squared_up(pulls.shifts)
        return Uncertainty(
            errors=spread,
            spread=spread,
            freedom=pulls.freedom,
            clusters=pulls.hauls.size,
            inflation=pulls.inflation / variance,
        ), squares
    influence, leverage = sensitivity(expected, point, moments.weight)
    seen = sample.robust_moments[error].squares_around(fitted)
    noise = seen * sample.fish / freedom if sample.weighted else variance * moments.weight
    absorbed = np.minimum(leverage / np.maximum(sample.counts, 1), 0.9)
    return Uncertainty(
        errors=squared_up(influence * np.sqrt(noise)),
        spread=squared_up(influence * np.sqrt(seen) / (1 - absorbed)),
        freedom=freedom,
        inflation=float(leverage @ (noise / moments.weight) / leverage.sum() / variance),
    ), squares
