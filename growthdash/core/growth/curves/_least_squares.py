"""Levenberg–Marquardt for many small problems at once: all starts, or all bootstrap samples.

SciPy solves one problem a call, and its overhead would be nearly all of a bootstrap's time.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from growthdash.core._progress import checkpoint

Model = Callable[[np.ndarray], np.ndarray]

_MOST_STEPS = 200
_STUCK_DAMPING = 1e8


class Solutions(NamedTuple):
    """One row per problem."""

    points: np.ndarray
    squares: np.ndarray
    converged: np.ndarray

    @property
    def best(self) -> int:
        return int(np.argmin(self.squares))


def jacobian(model: Model, points: np.ndarray) -> np.ndarray:
    """Central differences of `model`, with the derivatives on a new last axis."""
    steps = 1e-5 * np.maximum(np.abs(points), 1.0)
    shifts = steps[..., None] * np.eye(points.shape[-1])
    centres = points[..., None, :]
    with np.errstate(all="ignore"):
        slopes = (model(centres + shifts) - model(centres - shifts)) / (2 * steps[..., None])
    return np.swapaxes(slopes, -1, -2)


def least_squares(
    model: Model,
    starts: np.ndarray,
    targets: np.ndarray,
    weights: np.ndarray,
    limits: np.ndarray,
    tolerance: float = 1e-13,
) -> Solutions:
    """Minimise Σ weights (targets - model(x))² from each start, keeping |x| within `limits`."""
    points = starts.astype(float)
    targets = np.broadcast_to(targets, (len(points), weights.size))
    roots = np.sqrt(weights)
    damping = np.full(len(points), 1e-3)
    with np.errstate(all="ignore"):
        residuals = roots * (targets - model(points))
        squares = np.sum(residuals**2, axis=-1)
        squares[np.isnan(squares)] = np.inf
        converged = np.zeros(len(points), dtype=bool)
        for _ in range(_MOST_STEPS):
            checkpoint()
            live = np.flatnonzero(~converged & np.isfinite(squares))
            if not live.size:
                break
            slopes = roots[:, None] * jacobian(model, points[live])
            trial = _step(points[live], slopes, residuals[live], damping[live], limits)
            trial_residuals = roots * (targets[live] - model(trial))
            trial_squares = np.sum(trial_residuals**2, axis=-1)
            gain = squares[live] - trial_squares
            converged[live] = (np.abs(gain) <= tolerance * squares[live]) | (
                damping[live] > _STUCK_DAMPING
            )
            better = gain > 0
            damping[live] = np.maximum(damping[live] * np.where(better, 0.2, 4.0), 1e-12)
            points[live[better]] = trial[better]
            residuals[live[better]] = trial_residuals[better]
            squares[live[better]] = trial_squares[better]
    return Solutions(points, squares, converged)


def _step(
    points: np.ndarray,
    slopes: np.ndarray,
    residuals: np.ndarray,
    damping: np.ndarray,
    limits: np.ndarray,
) -> np.ndarray:
    slopes = np.where(np.isfinite(slopes), slopes, 0.0)
    descent = (residuals[:, None, :] @ slopes)[:, 0]
    free = (np.abs(points) < limits) | (descent * points < 0)
    curvature = np.swapaxes(slopes, 1, 2) @ slopes
    norms = np.sqrt(np.diagonal(curvature, axis1=1, axis2=2))
    # The floor keeps a coordinate with almost no effect from taking an enormous step.
    norms = np.maximum(norms, 1e-6 * norms.max(axis=1, keepdims=True))
    scales = np.where(free & (norms > 0), 1 / norms, 0.0)
    system = curvature * scales[:, :, None] * scales[:, None, :]
    system += damping[:, None, None] * np.eye(points.shape[1])
    step = scales * np.linalg.solve(system, (scales * descent)[..., None])[..., 0]
    return np.clip(points + step, -limits, limits)
