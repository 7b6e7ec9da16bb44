"""Yield against effort: its extrema and the reference points that follow from them."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from growthdash.core.fishing.equilibrium import Array, Equilibria, collapse_effort, equilibria
from growthdash.core.fishing.stock import MAX_EFFORT, Stock

_GOOD_YIELD = 0.95
# Landings that never reach this share of the largest catch have no optimum worth the name.
_NEGLIGIBLE_LANDINGS = 1e-3
_ROUNDING = 1e-8


@dataclass(frozen=True)
class Extremum:
    """A local maximum or minimum of yield (tonnes per day) at an effort (per year)."""

    effort: float
    landings: float
    is_maximum: bool


@dataclass(frozen=True)
class YieldCurve:
    """Equilibria from no fishing to collapse, and the extrema by rising effort.

    `outcome` is "optimum", "still-rising" (at `MAX_EFFORT`), "no-landings" or "not-viable".
    Only the first has an `optimum`.
    """

    phi: float
    points: Equilibria
    collapse: float
    outcome: str
    extrema: tuple[Extremum, ...] = ()
    optimum: Extremum | None = None


def effort_grid(collapse: float, points: int) -> Array:
    """Zero, then evenly in the logarithm up to collapse."""
    highest = min(collapse, MAX_EFFORT) or MAX_EFFORT
    return np.append(0.0, np.geomspace(min(0.02, highest / 100), highest, points - 1))


def yield_curve(stock: Stock, phi: float, points: int = 200) -> YieldCurve:
    """Find the sustainable yield from no fishing to collapse, with its peaks and dips.

    The yield Y is the landings of `equilibria`. It peaks or dips where dY/dF = 0 (Croll 2022,
    eq. 6.8). The highest peak is the maximum sustainable yield (MSY), and its effort is F_MSY.

    Args:
        stock: The fish, their food and the gear.
        phi: The growth plasticity ϕ, from 0 to 1.
        points: How many efforts are scanned before each turn of the yield is refined.

    Returns:
        The curve, with efforts per year and landings in tonnes per day.

    Example:
        With plastic growth, the yield of plaice has two peaks.

        >>> curve = yield_curve(Stock(), phi=1)
        >>> [round(turn.effort, 1) for turn in curve.extrema if turn.is_maximum]
        [1.3, 14.3]
    """
    collapse = collapse_effort(stock, phi)
    scan = equilibria(stock, phi, effort_grid(collapse, points))
    if collapse == 0:
        return YieldCurve(phi, scan, collapse, "not-viable")
    if scan.landings.max() <= _NEGLIGIBLE_LANDINGS * scan.undersized.max():
        return YieldCurve(phi, scan, collapse, "no-landings")
    extrema = find_extrema(_landings(stock, phi), scan.effort, scan.landings)
    best = highest_maximum(extrema, scan.landings)
    return YieldCurve(phi, scan, collapse, "optimum" if best else "still-rising", extrema, best)


def find_extrema(
    landings: Callable[[float], float], efforts: Array, values: Array
) -> tuple[Extremum, ...]:
    """Refine each change of direction in `values`, which are `landings` at `efforts`."""
    changes = np.diff(values)
    moving = np.flatnonzero(np.abs(changes) > _ROUNDING * values.max())
    rising = changes[moving] > 0
    extrema = []
    for turn in np.flatnonzero(rising[:-1] != rising[1:]):
        low, high = efforts[moving[turn]], efforts[moving[turn + 1] + 1]
        sign = -1.0 if rising[turn] else 1.0
        found = minimize_scalar(
            lambda effort, sign=sign: sign * landings(effort),
            bounds=(low, high),
            options={"xatol": 1e-5 * high},
        )
        extrema.append(Extremum(float(found.x), float(sign * found.fun), bool(rising[turn])))
    return tuple(extrema)


def highest_maximum(extrema: tuple[Extremum, ...], values: Array) -> Extremum | None:
    """The global maximum, unless the scanned `values` end higher still."""
    best = max(extrema, key=lambda extremum: extremum.landings, default=None)
    return best if best and best.landings >= values[-1] else None


def good_yield_ranges(stock: Stock, curve: YieldCurve) -> tuple[tuple[float, float], ...]:
    """The ranges of effort that give 95% of MSY. One still open at `MAX_EFFORT` ends at inf."""
    if curve.optimum is None:
        return ()
    level, landings = _GOOD_YIELD * curve.optimum.landings, _landings(stock, curve.phi)
    efforts = np.append(curve.points.effort, [each.effort for each in curve.extrema])
    values = np.append(curve.points.landings, [each.landings for each in curve.extrema])
    order = np.argsort(efforts)
    efforts, good = efforts[order], values[order] >= level
    edges = [
        brentq(lambda effort: landings(effort) - level, efforts[i], efforts[i + 1], rtol=1e-7)
        for i in np.flatnonzero(good[:-1] != good[1:])
    ]
    if good[-1]:
        edges.append(math.inf)
    return tuple(zip(edges[::2], edges[1::2], strict=True))


def _landings(stock: Stock, phi: float) -> Callable[[float], float]:
    return lambda effort: float(equilibria(stock, phi, effort).landings[0])
