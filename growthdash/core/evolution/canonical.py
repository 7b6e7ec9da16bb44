"""The canonical equation of adaptive dynamics, for two traits that mutate alike.

Both traits then move at one multiple of their selection gradients. The multiple (mutation rate,
variance and population size) sets the pace but not the path, so only the path is kept.
"""

import dataclasses

import numpy as np

from growthdash.core.evolution.costs import Cost, CostConstants
from growthdash.core.evolution.fitness import pressure, selection
from growthdash.core.population.model import Constants, Model
from growthdash.core.population.rates import kernel

_TOLERANCE = 1e-6
_LONGEST_MOVE = 0.01
_AT_REST = 1e-10
_MOST_TRIALS = 5000

_Pair = tuple[float, float]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Path:
    """Successive residents and their resource. `settled` is whether selection came to rest."""

    phi: np.ndarray
    zeta: np.ndarray
    resource: np.ndarray
    settled: bool


def canonical_path(model: Model, cost: Cost, *, phi: float, zeta: float) -> Path | None:
    """Follow evolution by rare, small mutations, from a resident to where selection stops.

        d(ϕ, ζ)/dτ = (D_ϕ, D_ζ),  within the unit square

    The gradients D are those of `selection` (Croll 2022, eq. 5.7), and τ is evolutionary time in
    no fixed unit. The thesis itself draws simulated paths only.

    Args:
        model: The consumer and its environment. Its own ϕ and ζ are not used.
        cost: What plasticity costs.
        phi: The first resident's growth plasticity, from 0 to 1.
        zeta: Its non-plastic growth, from 0 to 1.

    Returns:
        The path, with the resource in 10⁶ cells/ml, or None if the resident is not viable at K.

    Example:
        >>> path = canonical_path(Model(), Cost(), phi=0.2, zeta=0.8)
        >>> print(path.settled, f"{path.resource[0]:.4f} {path.resource[-1]:.4f}")
        True 0.0406 0.0327
    """
    if not selection(model, cost, phi=phi, zeta=zeta).resource < model.K:
        return None
    points = np.empty((2, _MOST_TRIALS + 1))
    count, settled = _follow((float(phi), float(zeta)), points, model.constants(), cost.constants())
    phis, zetas = points[:, :count].copy()
    resource = selection(model, cost, phi=phis, zeta=zetas).resource
    return Path(phi=phis, zeta=zetas, resource=resource, settled=settled)


@kernel
def _follow(x: _Pair, points: np.ndarray, c: Constants, cost: CostConstants) -> tuple[int, bool]:
    """Fill `points` by linearly implicit Euler steps, each extrapolated from two half steps.

    The equation is stiff: the descent into the valley is far faster than the drift along it.
    """
    points[0, 0], points[1, 0] = x
    count, pace = 1, 0.0
    for _ in range(_MOST_TRIALS):
        velocity = _velocity(x, x, c, cost)
        speed = max(abs(velocity[0]), abs(velocity[1]))
        if speed < _AT_REST:
            return count, True
        pace = pace or 1e-4 / speed
        slopes = _slopes(x, velocity, c, cost)
        whole = _step(x, velocity, slopes, pace)
        half = _step(x, velocity, slopes, 0.5 * pace)
        halves = _step(half, _velocity(half, x, c, cost), slopes, 0.5 * pace)
        ahead = (2.0 * halves[0] - whole[0], 2.0 * halves[1] - whole[1])
        inside = (min(max(ahead[0], 0.0), 1.0), min(max(ahead[1], 0.0), 1.0))
        error = (_distance(halves, whole) + _distance(ahead, inside)) / _TOLERANCE
        error += (_distance(x, ahead) / _LONGEST_MOVE) ** 2
        if error <= 1.0:
            x = inside
            points[0, count], points[1, count] = x
            count += 1
        pace *= min(max(0.8 / np.sqrt(error), 0.2), 4.0) if error < np.inf else 0.2
    return count, False


@kernel
def _velocity(x: _Pair, start: _Pair, c: Constants, cost: CostConstants) -> _Pair:
    """The gradient at `x`, less what pushes against a limit that the step starts on."""
    found = pressure(x[0], x[1], c, cost)
    return _within(start[0], found.gradient_phi), _within(start[1], found.gradient_zeta)


@kernel
def _within(trait: float, gradient: float) -> float:
    blocked = (trait <= 0.0 and gradient < 0.0) or (trait >= 1.0 and gradient > 0.0)
    return 0.0 if blocked else gradient


@kernel
def _slopes(x: _Pair, v: _Pair, c: Constants, cost: CostConstants) -> tuple[_Pair, _Pair]:
    """The derivatives of the velocity `v` by ϕ and by ζ."""
    h = 1e-8
    by_phi = _velocity((x[0] + h, x[1]), x, c, cost)
    by_zeta = _velocity((x[0], x[1] + h), x, c, cost)
    return (
        ((by_phi[0] - v[0]) / h, (by_phi[1] - v[1]) / h),
        ((by_zeta[0] - v[0]) / h, (by_zeta[1] - v[1]) / h),
    )


@kernel
def _step(x: _Pair, v: _Pair, slopes: tuple[_Pair, _Pair], pace: float) -> _Pair:
    """x + (1 / pace − J)⁻¹ v."""
    (j00, j10), (j01, j11) = slopes
    a, d = 1.0 / pace - j00, 1.0 / pace - j11
    determinant = a * d - j01 * j10
    return (
        x[0] + (d * v[0] + j01 * v[1]) / determinant,
        x[1] + (j10 * v[0] + a * v[1]) / determinant,
    )


@kernel
def _distance(x: _Pair, y: _Pair) -> float:
    return abs(x[0] - y[0]) + abs(x[1] - y[1])
