"""The stock at equilibrium under a constant effort (Croll 2022, eqs. 6.6 and 6.7)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq

from growthdash.core.fishing.lifetime import Fishery, Lifetime, kernel_arguments, lifetime
from growthdash.core.fishing.stock import MAX_EFFORT, Stock
from growthdash.core.population import rates
from growthdash.core.population.model import Constants
from growthdash.core.population.rates import kernel

Array = NDArray[np.float64]
_RESOLUTION = 2e-16  # of a feeding level
_SECANT_STEPS = 5


@dataclass(frozen=True)
class Equilibria:
    """One entry per effort (per year). Flows are per day, masses in tonnes and lengths in mm.

    A collapsed stock has zero flows and biomass, and NaN for the rest. The two mortalities are
    summed from settlement to landing size.
    """

    effort: Array
    settlers: Array
    landings: Array
    undersized: Array
    spawning_biomass: Array
    feeding_level: Array
    asymptotic_length: Array
    mean_landed_length: Array
    natural_mortality: Array
    fishing_mortality: Array


def equilibria(stock: Stock, phi: float, efforts: ArrayLike) -> Equilibria:
    """Find the stock and the catch that each constant fishing effort leads to.

    Food settles where a settler leaves one offspring in its life, and as many fish settle as that
    food supports. With s(a) the survival to age a (Croll 2022, eqs. 6.6 and 6.7):

        ∫ β s(a) da = 1                                over adult ages
        n(0) = ν (K − R) / ∫ I_max f ℓ(a)² s(a) da    over all ages

    Landings are n(0) times the mass that a settler yields above the landing size (Table 6.1).

    Args:
        stock: The fish, their food and the gear.
        phi: The growth plasticity ϕ, from 0 (fixed growth) to 1 (growth follows food entirely).
        efforts: The fishing mortalities F of fully catchable fish, per year.

    Example:
        Fishing leaves more food for each fish, so plastic plaice grow longer (mm).

        >>> equilibria(Stock(), phi=1, efforts=[0.5, 10]).asymptotic_length.round(1)
        array([308.1, 435.7])
    """
    effort = np.array(efforts, dtype=float, ndmin=1)
    return Equilibria(effort, *_tabulate(effort, *kernel_arguments(stock, phi)))


def collapse_effort(stock: Stock, phi: float) -> float:
    """Find the fishing effort above which the stock dies out.

    There a settler leaves just one offspring (Croll 2022, eq. 6.6), although the stock is so rare
    that its food is at the maximum K.

    Args:
        stock: The fish, their food and the gear.
        phi: The growth plasticity ϕ, from 0 to 1.

    Returns:
        The effort per year. It is zero if the stock dies out even unfished, and infinite if it
        still persists at `MAX_EFFORT`.

    Example:
        >>> round(collapse_effort(Stock(), phi=0), 1)
        26.8
    """
    c, fishery = kernel_arguments(stock, phi)
    plenty = rates.feeding_level(c.K, c)

    def surplus(effort: float) -> float:
        return math.log(max(lifetime(plenty, effort, c, fishery).offspring, 1e-300))

    if surplus(0.0) <= 0:
        return 0.0
    return math.inf if surplus(MAX_EFFORT) > 0 else brentq(surplus, 0.0, MAX_EFFORT)


@kernel
def _settlers(f: float, intake: float, c: Constants) -> float:
    """Eq. 6.7: the settlers per day whose lifetime intake uses up the resource's renewal."""
    return c.nu * max(c.K - rates.resource_density(f, c), 0.0) / intake


@kernel
def _log_replacement(f: float, effort: float, c: Constants, fishery: Fishery) -> float:
    return _log_output(f, lifetime(f, effort, c, fishery), c, fishery)


@kernel
def _log_output(f: float, life: Lifetime, c: Constants, fishery: Fishery) -> float:
    """The log of lifetime output, after Beverton–Holt survival 1 / (1 + larvae / n_max)."""
    crowding = _settlers(f, life.intake, c) / fishery.settler_capacity
    return -math.log(1.0 / max(life.offspring, 1e-300) + crowding)


@kernel
def _barren_feeding_level(c: Constants) -> float:
    """Below this, growth takes all the energy or fish die of age before they mature."""
    decay = math.exp(-c.r_B * c.a_max)
    asymptote = (c.l_mature - c.l_birth * decay) / (1.0 - decay)
    lowest, highest = rates.asymptotic_length(0.0, c), rates.asymptotic_length(1.0, c)
    maturing = (asymptote - lowest) / (highest - lowest) if asymptote > lowest else 0.0
    return max(rates.demand_feeding_level(c), maturing)


@kernel
def _is_root(log_output: float, log_excess: float) -> bool:
    """Close to the barren level, no float comes nearer to the root."""
    return abs(log_output) < max(1e-11, _RESOLUTION / math.exp(log_excess))


@kernel
def _feeding_level(effort: float, c: Constants, fishery: Fishery) -> float:
    """Where lifetime output is 1, by Chandrupatla's (1997) method; NaN after collapse.

    The root can lie within 1e-9 of the barren level, so the unknown is the log of the excess
    over that level, in which log output is close to a straight line.
    """
    barren, plenty = _barren_feeding_level(c), rates.feeding_level(c.K, c)
    at_a = _log_replacement(plenty, effort, c, fishery)
    if at_a <= 0.0 or plenty <= barren:
        return math.nan
    a, b = math.log(plenty - barren), math.log(_RESOLUTION)
    at_b = -math.inf
    step = min(at_a / (a - b), 0.9)
    for _ in range(200):
        x = a + step * (b - a)
        at_x = _log_replacement(barren + math.exp(x), effort, c, fishery)
        if (at_x > 0.0) == (at_a > 0.0):
            old, at_old = a, at_a
        else:
            old, at_old, b, at_b = b, at_b, a, at_a
        a, at_a = x, at_x
        if _is_root(at_a, a):
            break
        if abs(math.exp(a) - math.exp(b)) < _RESOLUTION:
            return barren + math.exp(max(a, b))
        along, rise = (a - b) / (old - b), (at_a - at_b) / (at_old - at_b)
        step = 0.5
        if rise**2 < along and (1.0 - rise) ** 2 < 1.0 - along:
            step = at_a / (at_b - at_a) * at_old / (at_b - at_old)
            step += (old - a) / (b - a) * at_a / (at_old - at_a) * at_b / (at_old - at_b)
    return barren + math.exp(a)


@kernel
def _from_guess(
    guess: float, slope: float, effort: float, c: Constants, fishery: Fishery
) -> tuple[float, Lifetime, float]:
    """The same root by the secant method, with its life and the last slope; NaN if it strays.

    `guess` is the log of the excess over the barren level, and `slope` that of log output in it.
    """
    barren, plenty = _barren_feeding_level(c), rates.feeding_level(c.K, c)
    x, before, at_before = guess, math.nan, math.nan
    for steps in range(_SECANT_STEPS):
        f = barren + math.exp(x)
        if not barren < f < plenty:
            break
        life = lifetime(f, effort, c, fishery)
        at_x = _log_output(f, life, c, fishery)
        if _is_root(at_x, x):
            return f, life, slope
        if steps:
            slope = (at_x - at_before) / (x - before)
        if not slope > 0.0:
            break
        x, before, at_before = x - at_x / slope, x, at_x
    return math.nan, Lifetime(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0), 1.0


@kernel
def _tabulate(efforts: Array, c: Constants, fishery: Fishery) -> Array:
    """Rows in the order of the fields of `Equilibria` after `effort`."""
    table = np.full((9, efforts.size), np.nan)
    table[:4] = 0.0
    barren, slope = _barren_feeding_level(c), 1.0
    # Along a scan of efforts, the cubic through the last four roots all but hits the next.
    past = (math.nan, math.nan, math.nan, math.nan)
    for i, effort in enumerate(efforts):
        guess = 4.0 * (past[0] + past[2]) - 6.0 * past[1] - past[3]
        f, life, slope = _from_guess(guess, slope, effort, c, fishery)
        if math.isnan(f):
            f = _feeding_level(effort, c, fishery)
            if math.isnan(f):
                continue
            life = lifetime(f, effort, c, fishery)
        past = (math.log(f - barren), past[0], past[1], past[2])
        settlers = _settlers(f, life.intake, c)
        table[0, i] = settlers
        table[1, i] = settlers * life.landed_mass
        table[2, i] = settlers * life.undersized_mass
        table[3, i] = settlers * life.spawning_mass
        table[4, i] = f
        table[5, i] = rates.asymptotic_length(f, c)
        if table[5, i] < c.l_mature * (1.0 + 1e-8):
            # Fish creep up to ℓ_J, and no float f resolves the age at which they pass it. All
            # adults have one length then, so the output that is needed fixes their biomass.
            table[3, i] /= life.offspring * (1.0 - settlers / fishery.settler_capacity)
        table[6, i] = life.mean_landed_length
        table[7, i] = life.natural_mortality
        table[8, i] = life.fishing_mortality
    return table
