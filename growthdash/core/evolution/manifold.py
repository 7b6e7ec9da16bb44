"""The ESS manifold: without costs, every (ϕ, ζ) that gives the one best asymptotic length."""

import dataclasses
import math

from growthdash.core.population import rates
from growthdash.core.population.equilibrium import Life, fed_above, growth_limits, lifetime_output
from growthdash.core.population.model import Constants, Model
from growthdash.core.population.rates import kernel


@dataclasses.dataclass(frozen=True, kw_only=True)
class Manifold:
    """The traits with (ϕ · `feeding_level` + (1 − ϕ) ζ) ℓ∞ = `asymptotic_length`, in mm."""

    feeding_level: float
    resource: float
    asymptotic_length: float


def ess_manifold(model: Model) -> Manifold | None:
    """The life that needs least food, whatever κ is; None if even that is not viable at K."""
    c = model.constants()
    length, f = _thriftiest_life(c)
    if not f < rates.feeding_level(c.K, c):
        return None
    resource = rates.resource_density(f, c)
    return Manifold(feeding_level=f, resource=resource, asymptotic_length=length)


@kernel
def _thriftiest_life(c: Constants) -> tuple[float, float]:
    """Bisect on the margin above ℓ_J. Lifetime output is linear in F_r, which so follows."""
    low, high = (c.l_mature - c.l_birth) / math.expm1(c.r_B * c.a_max), c.l_max
    margin = surplus = math.nan
    for _ in range(64):
        margin = math.sqrt(low * high)
        life = fed_above(Life(math.nan, margin, 1.0, math.inf), 0.0, c)
        surplus = 1.0 / lifetime_output(life, c)
        limited = growth_limits(Life(math.nan, margin, surplus, life.age_at_maturity), c)
        low, high = (margin, high) if limited else (low, margin)
    length = c.l_mature + margin
    return length, (length + surplus) / c.l_max
