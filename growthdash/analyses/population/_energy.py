"""Where the energy of one animal goes (Croll 2022, Table 4.1)."""

import dataclasses

from growthdash.core.population import rates
from growthdash.core.population.model import Model


@dataclasses.dataclass(frozen=True, kw_only=True)
class Budget:
    """Flows of energy, as shares of what the animal would assimilate with unlimited food.

    The intake `food` is divided twice. `plastic` and `fixed` are the claims of growth and
    maintenance, which leave the `rest`. `maintenance`, `growth` and `eggs` are what is then spent.
    A `starving` animal has a claim that is not met, and a `dying` one cannot pay for maintenance.
    """

    food: float
    plastic: float
    fixed: float
    rest: float
    maintenance: float
    growth: float
    eggs: float
    starving: bool
    dying: bool


def budget(model: Model, resource: float) -> Budget:
    """The budget of an animal that has just matured, at a `resource` density in 10⁶ cells/ml."""
    c = model.constants()
    food = rates.feeding_level(resource, c)
    claimed = rates.asymptotic_length(food, c) / model.l_max
    needed = model.l_mature / model.l_max
    plastic, granted = model.kappa * model.phi * food, min(claimed, food)
    maintenance = min(needed, food)
    growth = max(granted - maintenance, 0.0)
    return Budget(
        food=food,
        plastic=plastic,
        fixed=max(granted - plastic, 0.0),
        rest=food - granted,
        maintenance=maintenance,
        growth=growth,
        eggs=food - max(granted, maintenance),
        starving=not needed <= claimed <= food,
        dying=food <= needed,
    )
