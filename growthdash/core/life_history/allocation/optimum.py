"""The allocation with the most lifetime output, and the ridge of those that nearly match it.

On the no-shrink boundary an adult keeps its mass and spends its whole surplus S, so that
R₀ = survival · S / δ for every (c, ρ) there. If growing on does not pay, they all tie.
"""

import enum
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from growthdash.core.life_history.allocation.lifetime import lifetime_output, log_largest_c
from growthdash.core.life_history.allocation.model import LOG_MASS_LIMIT, RHO_MIN, Adult, Region
from growthdash.core.life_history.growth_law import kernel

RIDGE_SHARE = 0.99
_SCAN = 9
_GOLDEN = (3.0 - math.sqrt(5.0)) / 2.0


class Outcome(enum.StrEnum):
    """What the search finds. Only the first two have an optimum."""

    OPTIMUM = "optimum"
    TIED = "tied"  # all along the no-shrink boundary
    ALL_SHRINK = "all-shrink"
    UNBOUNDED = "unbounded"  # some adults' growth runs away
    NO_GROWTH = "no-growth"  # maintenance takes all of a newborn's intake
    JUVENILE_RUNAWAY = "juvenile-runaway"


@dataclass(frozen=True, kw_only=True)
class Optimum:
    """The best allocation, or the steepest of those that tie; NaN where there is none.

    From `rho_low` to `rho_high`, some c gives at least `RIDGE_SHARE` of the best `output`.
    """

    outcome: Outcome
    c: float = math.nan
    rho: float = math.nan
    output: float = math.nan
    rho_low: float = math.nan
    rho_high: float = math.nan

    @property
    def exists(self) -> bool:
        return self.outcome in (Outcome.OPTIMUM, Outcome.TIED)


def juvenile_failure(adult: Adult) -> Outcome | None:
    """Why the animal never becomes an adult that has something to allocate, if so."""
    if adult.log_surplus == -math.inf:
        return Outcome.NO_GROWTH
    return Outcome.JUVENILE_RUNAWAY if adult.log_mass > LOG_MASS_LIMIT else None


def optimum(adult: Adult, region: Region, tolerance: float = 1e-7) -> Optimum:
    """Find the investment in reproduction, c m^ρ, that gives the most offspring in a lifetime.

    It maximises the R₀ of `lifetime_output` (Vassor 2019, eq. 4) among the allocations that do not
    shrink the adult: c m^ρ ≤ a m^x − b m at maturity.

    Args:
        adult: The animal at maturity, from `mature`.
        region: The ranges of c (g^(1−ρ) per day) and of ρ to search.
        tolerance: The precision, in ρ and in ln c.

    Returns:
        The best c and ρ with their R₀ in g, or the reason why none is best.

    Example:
        In the thesis's own case, all allocations that just stop growth are equally good.

        >>> from growthdash.core.life_history.allocation.model import Animal, mature
        >>> best = optimum(mature(Animal()), Region())
        >>> print(best.outcome, f"{best.output:.2f}")
        tied 2.76
    """
    if failure := juvenile_failure(adult):
        return Optimum(outcome=failure)
    low, high = _affordable(adult, region)
    if low > high:
        return Optimum(outcome=Outcome.ALL_SHRINK)

    def height(rho: float) -> float:
        return crest(adult, rho, region.c_min, region.c_max, tolerance)[1]

    rhos = np.linspace(low, high, _SCAN)
    heights = np.array([height(rho) for rho in rhos])
    if np.isinf(heights).any() or _runs_away(adult, region.c_min, low, high):
        return Optimum(outcome=Outcome.UNBOUNDED)
    rho, output = _peak(height, rhos, heights, tolerance)
    if output == math.inf:
        return Optimum(outcome=Outcome.UNBOUNDED)
    outcome = Outcome.OPTIMUM
    first, last = boundary_span(adult, region)
    level = adult.survival * math.exp(adult.log_surplus) / adult.discount
    if first <= last and output <= (1 + 1e-9) * level:
        outcome = Outcome.TIED if first < last else Outcome.OPTIMUM
        rho, output = last, level
        c = math.exp(log_largest_c(adult, rho))
    else:
        c = crest(adult, rho, region.c_min, region.c_max, tolerance)[0]
    c = min(max(c, region.c_min), region.c_max)  # exp(ln c) may round past an edge

    def edge(beyond: np.ndarray, end: float) -> float:
        """Where the ridge falls short, on the way out to the nearest of the points `beyond`."""
        if not beyond.size:
            return end
        nearest = beyond[np.abs(beyond - rho).argmin()]
        return brentq(lambda at: height(at) - RIDGE_SHARE * output, rho, nearest, xtol=tolerance)

    short = rhos[heights < RIDGE_SHARE * output]
    rho_low, rho_high = edge(short[short < rho], low), edge(short[short > rho], high)
    return Optimum(outcome=outcome, c=c, rho=rho, output=output, rho_low=rho_low, rho_high=rho_high)


def boundary_span(adult: Adult, region: Region) -> tuple[float, float]:
    """The range of ρ in which the no-shrink boundary is in `region`; low > high if it misses."""
    excess = math.log(region.c_max) - adult.log_surplus
    return _where_at_most(-adult.log_mass, excess, *_affordable(adult, region))


@kernel
def crest(
    adult: Adult, rho: float, c_min: float, c_max: float, tolerance: float
) -> tuple[float, float]:
    """The best c for a ρ at which `c_min` does not shrink the adult, and its R₀."""
    low = math.log(c_min)
    high = max(low, min(math.log(c_max), log_largest_c(adult, rho)))
    # R₀ ∝ ∫ (S − δ (m − m_α)) e^(−δτ) dτ, so where dS/dm stays below δ, less growth is better.
    marginal_surplus = adult.x * adult.a * math.exp((adult.x - 1.0) * adult.log_mass) - adult.b
    if high == low or (adult.x <= 1.0 and marginal_surplus <= adult.discount):
        return math.exp(high), lifetime_output(adult, math.exp(high), rho)
    spacing = (high - low) / (_SCAN - 1)
    best, most = low, -1.0
    for index in range(_SCAN):
        trial = low + index * spacing
        output = lifetime_output(adult, math.exp(trial), rho)
        if output > most:
            best, most = trial, output
    left, right = max(best - spacing, low), min(best + spacing, high)
    while right - left > tolerance and most < math.inf:
        far = left if best - left > right - best else right
        trial = best + _GOLDEN * (far - best)
        output = lifetime_output(adult, math.exp(trial), rho)
        if output > most:
            best, trial, most = trial, best, output
        left, right = (trial, right) if trial < best else (left, trial)
    return math.exp(best), most


def _affordable(adult: Adult, region: Region) -> tuple[float, float]:
    """The range of ρ in which some c does not shrink the adult; low > high if there is none."""
    room = adult.log_surplus - math.log(region.c_min)
    return _where_at_most(adult.log_mass, room, RHO_MIN, region.rho_max)


def _where_at_most(slope: float, limit: float, low: float, high: float) -> tuple[float, float]:
    """The part of `low` to `high` in which slope·ρ ≤ limit."""
    if slope > 0:
        return low, min(high, limit / slope)
    if slope < 0:
        return max(low, limit / slope), high
    return (low, high) if limit >= 0 else (math.inf, -math.inf)


def _runs_away(adult: Adult, c_min: float, low: float, high: float) -> bool:
    """A strip of runaway growth too thin for the scan lies at the lowest ρ or just under ρ = 1."""
    probes = (low + 1e-8, min(high, 1.0) - 1e-8)
    return any(lifetime_output(adult, c_min, rho) == math.inf for rho in probes if rho > low)


def _peak(
    height: Callable[[float], float], rhos: np.ndarray, heights: np.ndarray, tolerance: float
) -> tuple[float, float]:
    """Refine the highest of the scanned `heights`."""
    index = int(heights.argmax())
    left, right = rhos[max(index - 1, 0)], rhos[min(index + 1, rhos.size - 1)]
    if index in (0, rhos.size - 1):
        inside = rhos[index] + math.copysign(tolerance, rhos.mean() - rhos[index])
        if right - left <= tolerance or height(inside) <= heights[index]:
            return float(rhos[index]), float(heights[index])
    found = minimize_scalar(
        lambda rho: -min(height(rho), 1e300),
        bounds=(left, right),
        method="bounded",
        options={"xatol": tolerance},
    )
    output, rho = max((height(found.x), found.x), (heights[index], rhos[index]))
    return float(rho), float(output)
