"""Maximise the likelihood by Newton's method, damped towards Fisher scoring and kept in bounds."""

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve

from growthdash.core._progress import checkpoint
from growthdash.core.growth.cohort.design import Design
from growthdash.core.growth.cohort.likelihood import Likelihood
from growthdash.core.growth.cohort.start import bounds

_MOST_STEPS = 200
_TOLERANCE = 1e-7  # the gain in log-likelihood that one more step may still promise
_RIDGE = 1e-9  # keeps the step finite along directions that the data do not identify
_DAMPED_RIDGE = 1e-2  # lets damping shorten the step along those directions too
_CORNERS = (1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8)  # as fractions of the mean length


def maximise(design: Design, start: np.ndarray, *, no_shrink: bool) -> tuple[Likelihood, bool]:
    """The likelihood at its maximum, and whether the search converged."""
    low, high = bounds(design)
    parameters = np.clip(start, low, high)
    length = np.average(design.cells.mean, weights=design.cells.weight)
    for corner in [length * fraction for fraction in _CORNERS] if no_shrink else [None]:
        point, converged = _descend(Likelihood(design, parameters, corner), low, high)
        parameters = point.parameters
    return point, converged


def _descend(point: Likelihood, low: np.ndarray, high: np.ndarray) -> tuple[Likelihood, bool]:
    tolerance = _TOLERANCE + 1e-14 * abs(point.value)
    damping = 1.0
    for _ in range(_MOST_STEPS):
        checkpoint()
        step = _step(point, damping, low, high)
        if step is None:
            damping = max(4 * damping, 0.01)
            continue
        if 0 <= -(point.gradient @ step) * (1 + damping) < tolerance:
            return point, True
        moved = np.where(step <= low - point.parameters, low, point.parameters + step)
        moved = np.where(step >= high - point.parameters, high, moved)
        trial = Likelihood(point.design, moved, point.corner)
        if trial.value < point.value:
            point, damping = trial, damping / 4
        else:
            damping = max(4 * damping, 0.01)
    return point, False


def _step(
    point: Likelihood, damping: float, low: np.ndarray, high: np.ndarray
) -> np.ndarray | None:
    """The damped step, stopping parameters at their bounds; None if the curvature is not convex."""
    gradient, parameters = point.gradient, point.parameters
    curvature = point.hessian + damping * point.information
    diagonal = np.diag(point.information)
    curvature[np.diag_indices_from(curvature)] += (_RIDGE + _DAMPED_RIDGE * damping) * diagonal
    held = ((parameters <= low) & (gradient > 0)) | ((parameters >= high) & (gradient < 0))
    held |= diagonal == 0
    step = np.zeros(parameters.size)
    while not held.all():
        free = ~held
        try:
            factor = cho_factor(curvature[free][:, free], check_finite=False)
        except LinAlgError:
            return None
        pull = gradient + curvature @ (step * held)
        step[free] = -cho_solve(factor, pull[free], check_finite=False)
        allowed = np.clip(step, low - parameters, high - parameters)
        if (allowed == step).all():
            break
        held |= allowed != step
        step = allowed
    return step
