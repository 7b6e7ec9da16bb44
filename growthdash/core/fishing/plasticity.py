"""How the best effort depends on growth plasticity, and what it costs to misjudge it."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from growthdash.core._progress import checkpoint, counted
from growthdash.core.fishing.equilibrium import Array, equilibria
from growthdash.core.fishing.stock import Stock
from growthdash.core.fishing.yield_curve import Extremum, effort_grid, yield_curve

_SCAN_POINTS = 120
_JUMP_RATIO = 1.2
_JUMP_WIDTH = 5e-4
_BRANCH_WIDTH = 6e-3


@dataclass(frozen=True)
class Optima:
    """The extrema of yield at one ϕ."""

    phi: float
    extrema: tuple[Extremum, ...]
    optimum: Extremum | None


@dataclass(frozen=True)
class Jump:
    """The ϕ at which F_MSY leaves one peak for another, with the efforts on either side."""

    phi: float
    before: float
    after: float


@dataclass(frozen=True)
class OptimumShift:
    """Fig. 6.3 of Croll (2022): `optima` by rising ϕ, denser at jumps and extra peaks."""

    optima: tuple[Optima, ...]
    jumps: tuple[Jump, ...]


@dataclass(frozen=True)
class Regret:
    """Losses as shares of the true MSY, over those ϕ in a range that have an optimum.

    `loss[i, j]` follows from fishing at the F_MSY of `phis[j]` when `phis[i]` is true.
    `worst_loss` is the largest over `phis` at each of `efforts`; it is least at `safest_effort`.
    """

    phis: Array
    left_out: Array
    loss: Array
    efforts: Array
    worst_loss: Array
    safest_effort: float
    safest_loss: float


def optimum_shift(stock: Stock) -> OptimumShift:
    """Find how the best fishing effort moves as growth plasticity ϕ rises from 0 to 1.

    Each ϕ has the efforts at which dY/dF = 0 (Croll 2022, eq. 6.8 and Fig. 6.3). Where the yield
    has two peaks, the best effort jumps when one overtakes the other.

    Args:
        stock: The fish, their food and the gear.

    Returns:
        Every peak and dip by rising ϕ, and the jumps. Efforts are per year.

    Example:
        >>> (jump,) = optimum_shift(Stock()).jumps
        >>> round(jump.phi, 2), round(jump.before, 1), round(jump.after, 1)
        (0.89, 1.1, 9.7)
    """

    def at(phi: float) -> Optima:
        curve = yield_curve(stock, phi, _SCAN_POINTS)
        return Optima(phi, curve.extrema, curve.optimum)

    optima = [at(step / 50) for step in counted(range(51), "Finding the best effort at each ϕ")]
    gaps = list(itertools.pairwise(optima))
    jumps = []
    while gaps:
        checkpoint()
        left, right = gaps.pop()
        middle, width = (left.phi + right.phi) / 2, right.phi - left.phi
        jump = _jump(left, right)
        branching = max(len(left.extrema), len(right.extrema)) > 1
        if jump and width < _JUMP_WIDTH:
            jumps.append(jump)
        elif jump or (branching and width > _BRANCH_WIDTH):
            optima.append(at(middle))
            gaps += [(left, optima[-1]), (optima[-1], right)]
    optima.sort(key=lambda each: each.phi)
    return OptimumShift(tuple(optima), tuple(reversed(jumps)))


def _jump(left: Optima, right: Optima) -> Jump | None:
    if left.optimum is None or right.optimum is None:
        return None
    before, after = left.optimum.effort, right.optimum.effort
    apart = abs(math.log(after / before)) > math.log(_JUMP_RATIO)
    return Jump((left.phi + right.phi) / 2, before, after) if apart else None


def regret(stock: Stock, low: float, high: float) -> Regret | None:
    """Find the yield lost by managing for the wrong plasticity, and the effort that loses least.

        loss(F, ϕ) = 1 − Y(F, ϕ) / MSY(ϕ)

    Y is the yield of Croll (2022, Table 6.1); the loss is not in the thesis. `safest_effort` is
    the one whose greatest loss is least, over 21 values of ϕ. It spares the yield, not the stock.

    Args:
        stock: The fish, their food and the gear.
        low: The lowest plausible ϕ, from 0 to 1.
        high: The highest plausible ϕ.

    Returns:
        Losses as shares and efforts per year, or None if no ϕ in the range has an optimum.

    Example:
        >>> found = regret(Stock(), low=0, high=0.5)
        >>> round(found.safest_effort, 1), round(found.safest_loss, 3)
        (3.3, 0.001)
    """
    phis = counted(np.unique(np.linspace(low, high, 21)), "Finding the best effort at each ϕ")
    curves = [yield_curve(stock, phi, _SCAN_POINTS) for phi in phis]
    optima = {curve.phi: curve.optimum for curve in curves if curve.optimum}
    if not optima:
        return None

    def losses(efforts: Array | float) -> Array:
        shares = [
            equilibria(stock, phi, efforts).landings / o.landings for phi, o in optima.items()
        ]
        return np.maximum(1 - np.array(shares), 0.0)

    efforts = effort_grid(max(curve.collapse for curve in curves), _SCAN_POINTS)
    worst = losses(efforts).max(axis=0)
    best = int(worst.argmin())
    bounds = efforts[np.clip([best - 1, best + 1], 0, efforts.size - 1)]
    safest = minimize_scalar(lambda effort: losses(effort).max(), bounds=bounds)
    return Regret(
        phis=np.array(list(optima)),
        left_out=np.array([curve.phi for curve in curves if not curve.optimum]),
        loss=losses(np.array([optimum.effort for optimum in optima.values()])),
        efforts=efforts,
        worst_loss=worst,
        safest_effort=float(safest.x),
        safest_loss=float(safest.fun),
    )
