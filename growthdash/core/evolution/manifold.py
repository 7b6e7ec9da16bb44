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
    """Find the traits at which evolution ends when plasticity costs nothing.

    The animal that needs least food wins. It grows to the asymptotic length at which growth and
    reproduction add equally to its lifetime output (Croll 2022, eq. 4.35a and Fig. 5.1):

        ∂LRO/∂F_g∞ = ∂LRO/∂F_r,    LRO = 1

    Every (ϕ, ζ) that gives this length is an evolutionarily stable strategy (ESS).

    Args:
        model: The consumer and its environment. Its own ϕ, ζ and κ do not change the result.

    Returns:
        That length (mm), with its feeding level and resource (10⁶ cells/ml), or None if even this
        animal is not viable at K.

    Example:
        >>> best = ess_manifold(Model())
        >>> round(best.asymptotic_length, 4), round(best.resource, 5)
        (2.8788, 0.03269)
    """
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
