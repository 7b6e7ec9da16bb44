"""Find the best point, and the others that the data leave plausible.

Thirty years say little about how long good and bad spells last, and intervals that take the best
guess as known are too narrow. So intervals average over points, weighted by the restricted
likelihood and a vague prior. They also allow for an error that all ages share in a year, as when a
survey changes its ship or comes late. Left out, that error would pass for a change in growth.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import OptimizeResult, minimize
from scipy.special import ndtr

from growthdash.core._progress import checkpoint
from growthdash.core.growth._smooth.likelihood import BOUNDS, Likelihood, Solution

_Objective = Callable[[np.ndarray], np.ndarray]
# Slow changes, quick changes, and mostly noise: the likelihood can have a peak near each.
_STARTS = (
    (0.01, 0.9, 0.02, 0.7, 0.015),
    (0.03, 0.1, 0.04, 0.1, 0.01),
    (0.004, 0.6, 0.01, 0.5, 0.05),
)
_FLAT_ENOUGH = 0.05
_DRAWS = 600
_FEWEST_INSIDE = 0.05
_TAILS = 6  # degrees of freedom of the Student's t from which points are drawn
_SDS, _MEMORIES = [1, 3, 5, 6], [2, 4]


class Plausible(NamedTuple):
    """Points [point, 8] with weights that sum to one."""

    points: np.ndarray
    weights: np.ndarray

    def thinned(self, count: int) -> "Plausible":
        """At most `count` of them, picked evenly along the asymptote's autocorrelation."""
        order = np.argsort(self.points[:, 2])
        picks = np.searchsorted(np.cumsum(self.weights[order]), (np.arange(count) + 0.5) / count)
        kept, times = np.unique(order[picks], return_counts=True)
        return Plausible(self.points[kept], times / count)

    def spread(self, values: np.ndarray) -> Any:
        """The variance between the points, which are the first axis."""
        return self.weights @ (values - self.weights @ values) ** 2

    def interval(self, mean: np.ndarray, variance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The middle 95% of a quantity that is normal at each point, which is the first axis."""
        sd = np.sqrt(variance) + 1e-12 * np.abs(mean)
        low = np.stack([np.min(mean - 2 * sd, axis=0)] * 2)
        high = np.stack([np.max(mean + 2 * sd, axis=0)] * 2)
        share = np.reshape([0.025, 0.975], (2, *[1] * (mean.ndim - 1)))
        for _ in range(18):
            middle = (low + high) / 2
            below = np.tensordot(ndtr((middle[:, None] - mean) / sd), self.weights, (1, 0)) < share
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        ends = (low + high) / 2
        return ends[0], ends[1]


def best_point(likelihood: Likelihood) -> tuple[np.ndarray, bool]:
    """The point of maximum likelihood, and whether the search converged."""
    starts = np.array([(0.3, *start) for start in _STARTS])
    starts = np.where(np.isin(np.arange(6), _MEMORIES), np.arctanh(starts), np.log(starts))
    rates = np.tile(starts[-1], (12, 1))
    rates[:, 0] = np.log(np.geomspace(0.03, 2, len(rates)))
    starts[:, 0] = rates[np.argmin(likelihood.solve(rates).value), 0]

    def objective(points: np.ndarray) -> np.ndarray:
        return likelihood.solve(points).value - likelihood.cells * np.log(likelihood.scale)

    rough = min((_descend(objective, x) for x in starts), key=lambda result: result.fun)
    best = _descend(objective, rough.x, exactly=True)
    free = (best.x > BOUNDS[:6, 0]) & (best.x < BOUNDS[:6, 1])
    return best.x, bool(best.success or np.all(np.abs(best.jac[free]) < _FLAT_ENOUGH))


def plausible_points(likelihood: Likelihood, best: np.ndarray) -> tuple[Plausible, Solution]:
    """Adaptive importance sampling around the peak. The same data give the same points."""

    def objective(points: np.ndarray) -> np.ndarray:
        return likelihood.solve(points).restricted - _log_prior(points)

    start = np.append(best, [best[5] - 1, 0.0])
    start[_SDS], start[_MEMORIES] = start[_SDS].clip(-6), start[_MEMORIES].clip(-2, 2)
    centre = _descend(objective, start).x
    spread = _inverse_curvature(objective, centre)
    random = np.random.default_rng(0)
    for count in (_DRAWS // 2, _DRAWS):
        checkpoint()
        steps = random.standard_normal((count // 2, centre.size))
        steps *= np.sqrt(_TAILS / random.chisquare(_TAILS, (count // 2, 1)))
        steps = np.concatenate([steps, -steps])
        points = centre + steps @ np.linalg.cholesky(spread).T
        inside = np.all((points >= BOUNDS[:, 0]) & (points <= BOUNDS[:, 1]), axis=1)
        if inside.mean() > _FEWEST_INSIDE:
            points, steps = points[inside], steps[inside]
        else:  # means without any scatter put the peak in a corner
            points = points.clip(BOUNDS[:, 0], BOUNDS[:, 1])
        logs = (_TAILS + centre.size) / 2 * np.log1p(np.sum(steps**2, 1) / _TAILS)
        solution = likelihood.solve(points)
        logs = np.nan_to_num(logs + _log_prior(points) - solution.restricted, nan=-np.inf)
        weights = np.exp(logs - logs.max())
        # No few points may carry all the weight.
        weights = np.minimum(weights, weights.mean() * np.sqrt(weights.size))
        weights /= weights.sum()
        trust = 1 / (1 + 10 * np.sum(weights**2))
        deviations = points - weights @ points
        centre = centre + trust * (weights @ points - centre)
        spread = spread + trust * ((deviations.T * weights) @ deviations - spread)
    return Plausible(points, weights), solution


def _log_prior(points: np.ndarray) -> np.ndarray:
    """Half-Cauchy for each s.d., and r near 0.3 within ×/÷ 20.

    An autocorrelation has the density (1 − ρ²)^−0.35. In simulations a flat one makes intervals too
    narrow when changes are slow, and the arcsine one makes them too wide when they are not.
    A shared error may rise with size, at most in proportion, or fall, as a late date's does.
    """
    sds = points[:, _SDS] - np.log(0.05)
    return (
        -np.log(np.cosh(sds)).sum(axis=1)
        - 1.3 * np.log(np.cosh(points[:, _MEMORIES])).sum(axis=1)
        - ((points[:, 0] - np.log(0.3)) / 1.5) ** 2 / 2
        - points[:, 7] ** 2 / 2
    )


def _descend(objective: _Objective, start: np.ndarray, *, exactly: bool = False) -> OptimizeResult:
    """Gradients are central differences if the minimum is wanted `exactly`, else forward ones."""
    size, step = start.size, 1e-4 if exactly else 1e-6
    stencil = step * np.vstack([np.zeros(size), np.eye(size), *[-np.eye(size)] * exactly])
    # The data fix r far more sharply than the rest, which would slow the search.
    units = np.array([0.125, *[1.0] * (size - 1)])

    def with_gradient(x: np.ndarray) -> tuple[float, np.ndarray]:
        checkpoint()
        values = objective(x * units + stencil)
        before = (values[size + 1 :] + values[1 : size + 1]) / 2 if exactly else values[0]
        return values[0], units * (values[1 : size + 1] - before) / step

    options = {"ftol": 1e-12 if exactly else 1e-6, "gtol": 1e-4, "maxiter": 200, "maxcor": 20}
    bounds = BOUNDS[:size] / units[:, None]
    result = minimize(
        with_gradient, start / units, jac=True, method="L-BFGS-B", bounds=bounds, options=options
    )
    result.x *= units
    return result


def _inverse_curvature(objective: _Objective, point: np.ndarray) -> np.ndarray:
    step = 0.02
    offsets = step * np.vstack([np.zeros(point.size), np.eye(point.size)])
    first, second = np.triu_indices(len(offsets))
    values = np.zeros((len(offsets), len(offsets)))
    values[first, second] = values[second, first] = objective(
        point + offsets[first] + offsets[second] - step / 2
    )
    curvature = (values[1:, 1:] - values[:1, 1:] - values[1:, :1] + values[0, 0]) / step**2
    sizes, directions = np.linalg.eigh(curvature)
    return directions / np.maximum(sizes, 0.4) @ directions.T
