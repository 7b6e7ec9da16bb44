"""What happens to one fish in one year (Mollet et al. 2016, supplement, eqs. S1 to S10).

Each function is compiled, and `model` is a `Model.record()`. Weights are in g, lengths in cm, ages
in years and mortalities per year. The trait a is in g^¼ per year, c per year, and u in cm.

>>> from growthdash.core.life_history.ecogenetic.model import Model
>>> plaice = Model().record()
>>> round(body_length(270.0, plaice), 1), round(selectivity(17.6, plaice), 2)
(30.0, 0.5)
"""

import math
from typing import Any

from growthdash.core.life_history import growth_law as law
from growthdash.core.life_history.growth_law import kernel

_EXPONENT = 0.75
_ADULT_SEASON = 0.875  # adults do not feed in the six weeks of spawning


@kernel
def body_length(weight: float, model: Any) -> float:
    """l = (w / k)^⅓ (S3)."""
    return math.exp(math.log(weight / model.condition) / 3.0)  # quicker than cbrt


@kernel
def intake_share(nursery_biomass: float, model: Any) -> float:
    """The share of its energy acquisition that crowding leaves to a nursery fish (S4).

    It is 1 / (1 + (δ₁ B)^δ₂), with B the `nursery_biomass`. That is given in g, and δ₁ per tonne.

    >>> from growthdash.core.life_history.ecogenetic.model import Model
    >>> intake_share(2e6, Model(delta_1=0.5, delta_2=3).record())
    0.5
    """
    return 1.0 / (1.0 + (1e-6 * model.delta_1 * nursery_biomass) ** model.delta_2)


@kernel
def maturation_probability(length: float, age: float, u: float, model: Any) -> float:
    """The chance that a juvenile matures this year: 1 / (1 + e^(−(l − u − s·age) / (σ u))).

    The logistic form is assumed. Its quartiles lie 2 ln 3 · σ u apart, which by Tables S1 and S2 is
    0.11 u.

    >>> from growthdash.core.life_history.ecogenetic.model import Model
    >>> plaice = Model().record()
    >>> [round(maturation_probability(l, 4.0, 30.0, plaice), 2) for l in (26.35, 28.0, 29.65)]
    [0.25, 0.5, 0.75]
    """
    return 1.0 / (1.0 + math.exp((u + model.slope * age - length) / (model.width * u)))


@kernel
def allocate(
    weight: float, a: float, c: float, adult: bool, model: Any
) -> tuple[float, float, float]:
    """Next year's weight (S1), reproductive investment (S2) and starvation mortality (S10).

    The fish grows as dw/dt = a w^¾ − b w − c w, the last term only if it is `adult`, and invests
    ∫ c w dt. Maintenance comes first and reproduction second; no fish shrinks to pay for either.
    One that cannot pay for maintenance starves at the rate ρ (b − a w^(−¼)).

    >>> from growthdash.core.life_history.ecogenetic.model import Model
    >>> [round(value) for value in allocate(200.0, 5.9, 0.25, True, Model().record())]
    [342, 59, 0]
    """
    b = model.maintenance
    surplus = a / law.reduced_weight(weight, _EXPONENT) - b  # per gram
    if surplus <= 0.0:
        return weight, 0.0, -model.starvation * surplus
    if not adult:
        return law.weight_after(weight, 1.0, a, b, _EXPONENT), 0.0, 0.0
    if surplus <= c:
        return weight, _ADULT_SEASON * surplus * weight, 0.0
    return (
        law.weight_after(weight, _ADULT_SEASON, a, b + c, _EXPONENT),
        law.reproductive_investment(weight, _ADULT_SEASON, a, b, c, _EXPONENT),
        0.0,
    )


@kernel
def foraging_mortality(weight: float, a: float, model: Any) -> float:
    """ν e^(ω a) w^η (S8), with the fish's own a before any crowding.

    >>> from growthdash.core.life_history.ecogenetic.model import Model
    >>> round(foraging_mortality(518.5, 5.9, Model().record()), 2)
    0.05
    """
    return 1e-4 * model.predation * math.exp(model.omega * a + model.eta * math.log(weight))


@kernel
def reproduction_mortality(relative_investment: float, model: Any) -> float:
    """m₀ e^(χ γ/w) (S9), with γ/w the year's `relative_investment`.

    >>> from growthdash.core.life_history.ecogenetic.model import Model
    >>> round(reproduction_mortality(0.182, Model().record()), 2)
    0.05
    """
    if relative_investment == 0.0:
        return model.base_mortality
    return model.base_mortality * math.exp(model.chi * relative_investment)


@kernel
def selectivity(length: float, model: Any) -> float:
    """The share of the maximum fishing mortality that a fish of this length suffers.

    It is assumed to be 1 / (1 + e^(−φ (l − λψ))), with ψ the mesh size.
    """
    return 1.0 / (1.0 + math.exp(model.sharpness * (model.selection_factor * model.mesh - length)))


@kernel
def recruitment(investment: float, model: Any) -> float:
    """The number of one-year-olds, r₁ / (1 + r₂ wₑ / Σγ), from the stock's `investment` Σγ (S5).

    >>> from growthdash.core.life_history.ecogenetic.model import Model
    >>> round(recruitment(4200.0, Model().record()))
    4000
    """
    eggs = investment / model.egg_weight
    return model.max_recruits * eggs / (eggs + 1e6 * model.half_eggs)
