"""What one settler does over its life at a constant feeding level (Croll 2022, Table 6.1)."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from growthdash.core.fishing.stock import DAYS_PER_YEAR, Stock
from growthdash.core.population import rates
from growthdash.core.population.model import Constants
from growthdash.core.population.rates import kernel

_ORDER = 8
_points, _weights = legendre.leggauss(_ORDER)
_NODES, _WEIGHTS = (_points + 1) / 2, _weights / 2
# Row i integrates the polynomial through the nodes from the start of a panel to node i.
_basis = np.linalg.inv(legendre.legvander(_points, _ORDER - 1))
_RUNNING = np.ascontiguousarray(legendre.legval(_points, legendre.legint(_basis, lbnd=-1)).T / 2)
# Cumulative mortalities after which the survivors no longer count.
_NEGLIGIBLE, _NEGLIGIBLE_TAIL = 100.0, 30.0


class Fishery(NamedTuple):
    """What kernels need besides the population model's `Constants`. `mass` is in t/mm³."""

    l_landing: float
    l_gear: float
    steepness: float
    mass: float
    settler_capacity: float


class Lifetime(NamedTuple):
    """Expectations per settler, in tonnes, mm, GJ and days.

    The two mortalities are summed up to landing size, and NaN if no fish gets there.
    """

    offspring: float
    intake: float
    landed_mass: float
    undersized_mass: float
    mean_landed_length: float
    spawning_mass: float
    natural_mortality: float
    fishing_mortality: float


def kernel_arguments(stock: Stock, phi: float) -> tuple[Constants, Fishery]:
    """A stock in the units of the shared individual rates: days, mm and GJ."""
    constants = Constants(
        phi=float(phi),
        zeta=stock.zeta,
        kappa=stock.kappa,
        K=stock.K,
        l_birth=stock.l_settle,
        l_mature=stock.l_mature,
        l_max=stock.l_inf / stock.kappa,
        a_max=stock.a_max * DAYS_PER_YEAR,
        r_B=stock.r_B / DAYS_PER_YEAR,
        r_F=stock.r_F * 1e-3,
        mu_b=stock.mu_b / DAYS_PER_YEAR,
        q_s=0.0,  # nothing starves at equilibrium
        I_max=stock.I_max * 1e-9,
        R_h=stock.R_h,
        nu=stock.nu,
    )
    mass = stock.density * 1e-9 * stock.shape**3
    capacity = stock.settler_capacity if stock.larval_limit else math.inf
    return constants, Fishery(stock.l_landing, stock.l_gear, stock.steepness, mass, capacity)


@kernel
def catchability(length: Any, fishery: Fishery) -> Any:
    """The share of the fishing effort that acts on a fish of this `length` (mm), or on an array.

        1 / (1 + e^(−c_s (ℓ − ℓ_H)))    (Croll 2022, eq. 6.1)

    `fishery` holds the steepness c_s (per mm), and the length ℓ_H (mm) at which the share is half.

    >>> _, fishery = kernel_arguments(Stock(l_gear=270), phi=0)
    >>> catchability(np.array([250.0, 270.0, 290.0]), fishery).round(2)
    array([0.12, 0.5 , 0.88])
    """
    return 1.0 / (1.0 + np.exp(-fishery.steepness * (length - fishery.l_gear)))


@kernel
def _age_at(length: float, asymptote: float, c: Constants) -> float:
    """Eq. 6.4; infinite for a length that is never reached."""
    if length <= c.l_birth:
        return 0.0
    if length >= asymptote:
        return math.inf
    return math.log((asymptote - c.l_birth) / (asymptote - length)) / c.r_B


@kernel
def _panel_width(age: float, asymptote: float, daily: float, c: Constants, gear: Fishery) -> float:
    """A span of age over which growth, catchability and survival all change gently."""
    to_grow = (asymptote - c.l_birth) * math.exp(-c.r_B * age)
    width = 1.5 / c.r_B + 0.5 * age
    logit = gear.steepness * (asymptote - to_grow - gear.l_gear)
    stride = max(2.5, 0.5 * abs(logit)) / gear.steepness
    if stride < to_grow:
        width = min(width, -math.log1p(-stride / to_grow) / c.r_B)
    longest = asymptote - to_grow * math.exp(-c.r_B * width)
    return min(width, 5.0 / (c.mu_b + daily * catchability(longest, gear)))


@kernel
def lifetime(f: float, effort: float, c: Constants, fishery: Fishery) -> Lifetime:
    """What one settler can expect to eat, spawn and yield over its life.

    It grows along a von Bertalanffy curve, and dies of natural causes and of fishing:

        ℓ(a) = A − (A − ℓ_b) e^(−r_B a),  with A = (ϕ f + (1 − ϕ) ζ) ℓ∞
        s(a) = exp(−μ_b a − F ∫ catchability(ℓ) da)

    Each result is a rate of Table 6.1 times s(a), integrated over age (Croll 2022, eqs. 6.2 to
    6.6). The Gauss–Legendre panels end at maturation and at landing size.

    Args:
        f: The feeding level, from 0 to 1.
        effort: F, the fishing mortality of fully catchable fish, per year.
        c: The stock's constants, from `kernel_arguments`.
        fishery: The gear, from the same function.

    Example:
        The grams landed for each plaice that settles:

        >>> life = lifetime(0.8, 0.5, *kernel_arguments(Stock(), phi=0))
        >>> round(1e6 * life.landed_mass)
        698
    """
    daily = effort / DAYS_PER_YEAR
    asymptote = max(rates.asymptotic_length(f, c), c.l_birth)
    matures = _age_at(c.l_mature, asymptote, c)
    lands = _age_at(fishery.l_landing, asymptote, c)
    lengths, hazards = np.empty(_ORDER), np.empty(_ORDER)
    offspring = intake = landed = undersized = landed_fish = landed_length = spawning = 0.0
    fished_young = 0.0 if lands == 0.0 else math.nan
    age = fished = 0.0
    enough = _NEGLIGIBLE
    while age < c.a_max and c.mu_b * age + fished < enough:
        end = min(age + _panel_width(age, asymptote, daily, c, fishery), c.a_max)
        for event in (matures, lands):
            if age < event < end:
                end = event
        width = end - age
        for i in range(_ORDER):
            decay = math.exp(-c.r_B * (age + width * _NODES[i]))
            lengths[i] = asymptote - (asymptote - c.l_birth) * decay
            hazards[i] = daily * catchability(lengths[i], fishery)
        for i in range(_ORDER):
            rate = c.mu_b * _NODES[i]
            for j in range(_ORDER):
                rate += _RUNNING[i, j] * hazards[j]
            days = width * _WEIGHTS[i] * math.exp(-c.mu_b * age - fished - width * rate)
            length = lengths[i]
            mass, caught = fishery.mass * length**3, hazards[i] * days
            intake += rates.ingestion_rate(f, length, c) * days
            if age >= matures:
                offspring += rates.adult_fecundity(f, length, c) * days
                spawning += mass * days
            if age >= lands:
                landed += mass * caught
                landed_fish += caught
                landed_length += length * caught
            else:
                undersized += mass * caught
        for i in range(_ORDER):
            fished += width * _WEIGHTS[i] * hazards[i]
        age = end
        if age == lands:
            fished_young = fished
        if age == max(matures, lands):
            enough = c.mu_b * age + fished + _NEGLIGIBLE_TAIL
    natural = math.nan if math.isnan(fished_young) else c.mu_b * lands
    mean_length = landed_length / landed_fish
    return Lifetime(
        offspring, intake, landed, undersized, mean_length, spawning, natural, fished_young
    )
