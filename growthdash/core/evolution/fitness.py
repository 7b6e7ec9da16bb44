"""Invasion fitness and selection gradients at a resident's equilibrium (Croll 2022, eq. 5.6)."""

import dataclasses
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from growthdash.core.evolution.costs import Cost, CostConstants, genotype, total_cost
from growthdash.core.population import rates
from growthdash.core.population.equilibrium import (
    Life,
    discounted,
    fed_above,
    lifetime_output,
    output_gradient,
    replacement_life,
)
from growthdash.core.population.model import Constants, Model
from growthdash.core.population.rates import kernel

TRAITS = ("phi", "zeta")


class Pressure(NamedTuple):
    """What `Selection` holds, for one resident inside a kernel."""

    feeding_level: float
    resource: float
    generation_time: float
    growth_gain: float
    gradient_phi: float
    gradient_zeta: float


@dataclasses.dataclass(frozen=True, kw_only=True)
class Selection:
    """Arrays with one entry a resident; NaN where no amount of food sustains it.

    `resource` is the density that the resident needs, which may exceed K. `generation_time` is T_r
    in days, and gradients are per day. `growth_gain` is the rise in lifetime output per mm of
    investment moved from reproduction to growth; it is zero on the main isocline of ζ.
    """

    feeding_level: np.ndarray
    resource: np.ndarray
    generation_time: np.ndarray
    growth_gain: np.ndarray
    gradient_phi: np.ndarray
    gradient_zeta: np.ndarray

    def gradient(self, trait: str) -> np.ndarray:
        """The selection gradient on one of `TRAITS`."""
        return getattr(self, f"gradient_{trait}")


def selection(model: Model, cost: Cost, *, phi: ArrayLike, zeta: ArrayLike) -> Selection:
    """Find which way, and how strongly, selection pushes each of the two traits.

    A selection gradient is the slope of `invasion_fitness` in a mutant's trait, taken where the
    mutant equals the resident (Croll 2022, eq. 5.7):

        D_ϕ = (∂ ln LRO / ∂ϕ) / T_r,    D_ζ = (∂ ln LRO / ∂ζ) / T_r

    Args:
        model: The consumer and its environment. Its own ϕ and ζ are not used.
        cost: What plasticity costs.
        phi: The residents' growth plasticity, from 0 to 1.
        zeta: Their non-plastic growth, from 0 to 1. It broadcasts with `phi`.

    Returns:
        The gradients per day. Where one is positive, that trait evolves upwards.

    Example:
        >>> found = selection(Model(), Cost(), phi=0.2, zeta=0.8)
        >>> print(f"{found.gradient_phi:.4f} {found.gradient_zeta:.4f}")
        0.2381 -0.3312
    """
    shape, (phis, zetas) = _flattened(phi, zeta)
    columns = _pressures(phis, zetas, model.constants(), cost.constants()).T
    named = zip(Pressure._fields, columns, strict=True)
    return Selection(**{name: column.reshape(shape) for name, column in named})


def invasion_fitness(
    model: Model,
    cost: Cost,
    *,
    resident: tuple[ArrayLike, ArrayLike],
    mutant: tuple[ArrayLike, ArrayLike],
) -> np.ndarray:
    """Find how fast a rare mutant spreads in a resident population at equilibrium.

        S = ln(LRO) / T_r    (Croll 2022, eqs. 5.5 and 5.6)

    LRO is the mutant's lifetime output on the food that the resident leaves, and T_r is the
    resident's generation time.

    Args:
        model: The consumer and its environment. Its own ϕ and ζ are not used.
        cost: What plasticity costs.
        resident: The resident's (ϕ, ζ), each from 0 to 1.
        mutant: The mutant's (ϕ, ζ). All four may be arrays that broadcast.

    Returns:
        S per day; the mutant invades if it is positive. It is −∞ for a mutant that never matures or
        has no surplus for offspring, and NaN if the resident is not viable at K.

    Example:
        >>> mutants = ([0.19, 0.21], 0.8)
        >>> invasion_fitness(Model(), Cost(), resident=(0.2, 0.8), mutant=mutants).round(4)
        array([-0.0025,  0.0023])
    """
    shape, traits = _flattened(*resident, *mutant)
    return _invasions(traits, model.constants(), cost.constants()).reshape(shape)


def _flattened(*arrays: ArrayLike) -> tuple[tuple[int, ...], np.ndarray]:
    stacked = np.array(np.broadcast_arrays(*arrays), dtype=float, order="C")
    return stacked.shape[1:], stacked.reshape(len(arrays), stacked[0].size)


@kernel
def pressure(phi: float, zeta: float, base: Constants, cost: CostConstants) -> Pressure:
    """The derivatives of invasion fitness by the mutant's traits, where it equals the resident."""
    c = genotype(phi, zeta, base, cost)
    life = replacement_life(c)
    by_growth, by_reproduction = output_gradient(life, c)
    generation = _generation_time(life, c)
    gain, l_infinity = by_growth - by_reproduction, c.kappa * c.l_max

    # Growing faster is living longer and dying more slowly, in a shorter unit of time. That
    # gives ∂ ln LRO / ∂ ln r_B without another integral.
    asymptote = c.l_mature + life.margin
    last_length = asymptote - (asymptote - c.l_birth) * math.exp(-c.r_B * c.a_max)
    last_births = c.r_F * life.surplus * last_length**2 * math.exp(-c.mu_b * c.a_max)
    by_pace = c.mu_b * generation + c.a_max * last_births - 1.0
    if cost.maintenance:
        by_cost = (by_pace - asymptote * by_growth) / (1.0 + total_cost(phi, cost))
    else:
        by_cost = -by_pace / (1.0 - total_cost(phi, cost))
    return Pressure(
        life.f,
        rates.resource_density(life.f, c),
        generation,
        gain,
        ((life.f - zeta) * l_infinity * gain + cost.slope * by_cost) / generation,
        (1.0 - phi) * l_infinity * gain / generation,
    )


@kernel
def _generation_time(life: Life, c: Constants) -> float:
    """T_r = ∫ a β e^(−μa) da, with ℓ² expanded into three exponentials."""
    asymptote = c.l_mature + life.margin
    gain = asymptote - c.l_birth
    start, end = life.age_at_maturity, c.a_max
    total = 0.0
    for power, weight in enumerate((asymptote**2, -2.0 * asymptote * gain, gain**2)):
        rate = c.mu_b + power * c.r_B
        ends = start * math.exp(-rate * start) - end * math.exp(-rate * end)
        total += weight * (ends + discounted(rate, start, end)) / rate
    return c.r_F * life.surplus * total


@kernel
def _pressures(phi: np.ndarray, zeta: np.ndarray, c: Constants, cost: CostConstants) -> np.ndarray:
    found = np.empty((len(phi), 6))
    for i in range(len(phi)):
        for j, value in enumerate(pressure(phi[i], zeta[i], c, cost)):
            found[i, j] = value
    return found


@kernel
def _invasions(traits: np.ndarray, base: Constants, cost: CostConstants) -> np.ndarray:
    """Rows of `traits` are the resident's ϕ and ζ, then the mutant's."""
    fitness = np.empty(traits.shape[1])
    c, life, generation = base, Life(0.0, 0.0, 0.0, 0.0), 0.0
    for i in range(len(fitness)):
        if i == 0 or traits[0, i] != c.phi or traits[1, i] != c.zeta:
            c = genotype(traits[0, i], traits[1, i], base, cost)
            life = replacement_life(c)
            generation = _generation_time(life, c)
        if rates.resource_density(life.f, c) < c.K:
            mutant = genotype(traits[2, i], traits[3, i], base, cost)
            fitness[i] = math.log(_mutant_output(life, c, mutant)) / generation
        else:
            fitness[i] = math.nan
    return fitness


@kernel
def _mutant_output(life: Life, resident: Constants, mutant: Constants) -> float:
    """Eq. 5.5. Changes are added to the resident's margins, which are finer than f can resolve."""
    f = life.f
    longer = rates.asymptotic_length(f, mutant) - rates.asymptotic_length(f, resident)
    richer = rates.reproduction_investment(f, mutant) - rates.reproduction_investment(f, resident)
    margin, surplus = life.margin + longer, life.surplus + richer
    if margin <= 0.0 or surplus <= 0.0:
        return 0.0
    return lifetime_output(fed_above(Life(f, margin, surplus, math.inf), 0.0, mutant), mutant)
