"""The state in which every consumer just replaces itself (Croll 2022, section 4.3)."""

import dataclasses
import math
from typing import NamedTuple

from growthdash.core.population import rates
from growthdash.core.population.model import Constants, Model
from growthdash.core.population.rates import kernel


@dataclasses.dataclass(frozen=True, kw_only=True)
class Equilibrium:
    """The steady state, which is the resource alone if consumers cannot persist.

    `required_resource` is the density at which lifetime output is one, or None if no amount of
    food is enough. Consumers are counted per ml, and investments (F_g∞ and F_r) are in mm.
    """

    persists: bool
    resource: float
    required_resource: float | None
    feeding_level: float
    asymptotic_length: float
    growth_investment: float
    reproduction_investment: float
    birth_rate: float = 0.0
    juveniles: float = 0.0
    adults: float = 0.0
    age_at_maturity: float | None = None
    limited_by: str | None = None


class Life(NamedTuple):
    """A life at the constant feeding level `f`.

    `margin` is the asymptotic length less the length at maturation, and `surplus` is F_r. Either
    can be far smaller than the rounding error of `f`, so they are kept beside it.
    """

    f: float
    margin: float
    surplus: float
    age_at_maturity: float


def equilibrium(model: Model) -> Equilibrium:
    """Find the steady state of the consumers and their food.

    The resource settles at the density R̃ at which a newborn leaves one offspring in its life. The
    birth rate ñ(0) is the one at which the consumers eat all that the resource renews:

        r_F F_r(R̃) ∫ ℓ(a)² e^(−μ_b a) da = 1            over adult ages
        ñ(0) = ν (K − R̃) / ∫ I_max f ℓ(a)² e^(−μ_b a) da    over all ages

    These are eqs. 4.18 and 4.19 of Croll (2022). Consumers persist only if R̃ is below K.

    Args:
        model: The consumer and its environment.

    Returns:
        The steady state, whether or not it is stable. The resource is in 10⁶ cells/ml, the birth
        rate is per ml and day, and the age at maturity is in days.

    Example:
        >>> state = equilibrium(Model(phi=0.5))
        >>> round(state.resource, 6), round(state.age_at_maturity, 2), state.limited_by
        (0.036412, 6.16, 'reproduction')
    """
    return equilibrium_of(model.constants())


def equilibrium_of(c: Constants) -> Equilibrium:
    """The same for constants that no `Model` need allow, such as those of a costly genotype."""
    life = replacement_life(c)
    required = None if math.isnan(life.f) else rates.resource_density(life.f, c)
    persists = required is not None and required < c.K
    f = life.f if persists else rates.feeding_level(c.K, c)
    state = Equilibrium(
        persists=persists,
        resource=min(required or c.K, c.K),
        required_resource=required,
        feeding_level=f,
        asymptotic_length=rates.asymptotic_length(f, c),
        growth_investment=rates.growth_investment(f, c.l_birth, c),
        reproduction_investment=rates.reproduction_investment(f, c),
    )
    if not persists:
        return state
    births = (c.K - state.resource) * births_per_resource(life, c)
    return dataclasses.replace(
        state,
        birth_rate=births,
        juveniles=births * discounted(c.mu_b, 0.0, life.age_at_maturity),
        adults=births * discounted(c.mu_b, life.age_at_maturity, c.a_max),
        age_at_maturity=life.age_at_maturity,
        limited_by="growth" if growth_limits(life, c) else "reproduction",
    )


@kernel
def replacement_life(c: Constants) -> Life:
    """The life whose lifetime output is one; all NaN if there is none. It does not depend on K.

    Output can be almost a step in f just above the lowest level at which animals mature and
    reproduce, so the unknown is the logarithm of the excess over that level.
    """
    lowest = rates.demand_feeding_level(c)
    margin = rates.growth_investment(lowest, c.l_mature, c)
    surplus = 0.0
    if margin <= 0.0:
        lowest = lowest - margin / (c.phi * c.kappa * c.l_max) if c.phi > 0.0 else math.inf
        margin, surplus = 0.0, max(rates.reproduction_investment(lowest, c), 0.0)
    floor = Life(lowest, margin, surplus, math.inf)
    if lowest >= 1.0 or lifetime_output(fed_above(floor, 1.0 - lowest, c), c) <= 1.0:
        return Life(math.nan, math.nan, math.nan, math.nan)

    low, high = -80.0, math.log(1.0 - lowest)
    x = high - 2.0
    for _ in range(200):
        life = fed_above(floor, math.exp(x), c)
        output = lifetime_output(life, c)
        low, high = (x, high) if output < 1.0 else (low, x)
        step = math.inf
        if output > 0.0:
            by_growth, by_reproduction = output_gradient(life, c)
            share = c.phi * c.kappa
            slope = c.l_max * (share * by_growth + (1.0 - share) * by_reproduction) * math.exp(x)
            step = -math.log(output) * output / slope
        if abs(step) < 1e-13 or high - low < 1e-13:
            break
        x = x + step if low < x + step < high else 0.5 * (low + high)
    return life


@kernel
def births_per_resource(life: Life, c: Constants) -> float:
    """The birth rate that each unit of K above the equilibrium resource supports (eq. 4.19)."""
    return c.nu / (c.I_max * life.f * length_moments(life, 0.0, c)[1])


@kernel
def growth_limits(life: Life, c: Constants) -> bool:
    """Whether investment in growth would add more offspring than investment in reproduction."""
    by_growth, by_reproduction = output_gradient(life, c)
    return by_growth > by_reproduction


@kernel
def length_moments(life: Life, age: float, c: Constants) -> tuple[float, float]:
    """∫ ℓ e^(−μa) da and ∫ ℓ² e^(−μa) da, from `age` to the maximum age."""
    asymptote = c.l_mature + life.margin
    gain = asymptote - c.l_birth
    plain = discounted(c.mu_b, age, c.a_max)
    once = gain * discounted(c.mu_b + c.r_B, age, c.a_max)
    twice = gain * gain * discounted(c.mu_b + 2.0 * c.r_B, age, c.a_max)
    return asymptote * plain - once, asymptote * (asymptote * plain - 2.0 * once) + twice


@kernel
def discounted(rate: float, start: float, end: float) -> float:
    """∫ e^(−rate·a) da from `start` to `end`."""
    return -math.exp(-rate * start) * math.expm1(-rate * (end - start)) / rate


@kernel
def fed_above(floor: Life, excess: float, c: Constants) -> Life:
    share = c.phi * c.kappa
    margin = floor.margin + share * c.l_max * excess
    surplus = floor.surplus + (1.0 - share) * c.l_max * excess
    age = math.log1p((c.l_mature - c.l_birth) / margin) / c.r_B
    return Life(floor.f + excess, margin, surplus, age)


@kernel
def lifetime_output(life: Life, c: Constants) -> float:
    """The offspring that a newborn can expect if it lives `life` (Croll 2022, eq. 4.18).

        LRO = r_F F_r ∫ ℓ(a)² e^(−μ_b a) da,  from the age at maturity to a_max

    Args:
        life: A life at a constant feeding level.
        c: The parameters, from `Model.constants`.

    Example:
        >>> c = Model().constants()
        >>> round(lifetime_output(replacement_life(c), c), 9)
        1.0
    """
    if life.age_at_maturity >= c.a_max:
        return 0.0
    return c.r_F * life.surplus * length_moments(life, life.age_at_maturity, c)[1]


@kernel
def output_gradient(life: Life, c: Constants) -> tuple[float, float]:
    """The derivatives of lifetime output by F_g∞ and by F_r (eq. 4.34)."""
    first, second = length_moments(life, life.age_at_maturity, c)
    gain = c.l_mature + life.margin - c.l_birth
    larger = 2.0 * (second - c.l_birth * first) / gain
    advance = (c.l_mature - c.l_birth) / (c.r_B * life.margin * gain)
    earlier = advance * c.l_mature**2 * math.exp(-c.mu_b * life.age_at_maturity)
    return c.r_F * life.surplus * (larger + earlier), c.r_F * second
