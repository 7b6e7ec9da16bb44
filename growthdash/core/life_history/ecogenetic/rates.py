"""What happens to one fish in one year. `model` is a `Model.record()`; g, cm and years."""

import math
from typing import Any

from growthdash.core.life_history import growth_law as law
from growthdash.core.life_history.growth_law import kernel

_EXPONENT = 0.75
_ADULT_SEASON = 0.875  # adults do not feed in the six weeks of spawning


@kernel
def body_length(weight: float, model: Any) -> float:
    """S3."""
    return math.exp(math.log(weight / model.condition) / 3.0)  # quicker than cbrt


@kernel
def intake_share(nursery_biomass: float, model: Any) -> float:
    """S4: the share of its energy acquisition that crowding leaves to a nursery fish."""
    return 1.0 / (1.0 + (1e-6 * model.delta_1 * nursery_biomass) ** model.delta_2)


@kernel
def maturation_probability(length: float, age: float, u: float, model: Any) -> float:
    """Assumed: logistic around the midpoint u + s·age, with the scale ϕu."""
    return 1.0 / (1.0 + math.exp((u + model.slope * age - length) / (model.width * u)))


@kernel
def allocate(
    weight: float, a: float, c: float, adult: bool, model: Any
) -> tuple[float, float, float]:
    """Next year's weight (S1), reproductive investment (S2) and starvation mortality (S10).

    Maintenance comes first and reproduction second; no fish shrinks to pay for either.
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
    """S8, with the fish's own a before any crowding."""
    return 1e-4 * model.predation * math.exp(model.omega * a + model.eta * math.log(weight))


@kernel
def reproduction_mortality(relative_investment: float, model: Any) -> float:
    """S9."""
    if relative_investment == 0.0:
        return model.base_mortality
    return model.base_mortality * math.exp(model.chi * relative_investment)


@kernel
def selectivity(length: float, model: Any) -> float:
    """Assumed: the share of the maximum fishing mortality that a fish of this length suffers."""
    return 1.0 / (1.0 + math.exp(model.sharpness * (model.selection_factor * model.mesh - length)))


@kernel
def recruitment(investment: float, model: Any) -> float:
    """S5: one-year-olds from the whole stock's reproductive investment."""
    eggs = investment / model.egg_weight
    return model.max_recruits * eggs / (eggs + 1e6 * model.half_eggs)
