"""What plasticity costs, and the individual constants of a genotype that pays it."""

import dataclasses
from typing import NamedTuple

from growthdash.core._options import choice
from growthdash.core.parameters import Validated, parameter
from growthdash.core.population.model import Constants
from growthdash.core.population.rates import kernel

_TRENDS = {"rising": "Rises with ϕ", "falling": "Falls with ϕ"}
_KINDS = {"conversion": "Conversion", "maintenance": "Maintenance"}
TRENDS, KINDS = tuple(_TRENDS), tuple(_KINDS)


class CostConstants(NamedTuple):
    """A `Cost` for compiled kernels: c_t = intercept + slope · ϕ."""

    intercept: float
    slope: float
    maintenance: bool


@dataclasses.dataclass(frozen=True, kw_only=True)
class Cost(Validated):
    """A cost whose `trend` is rising or falling with ϕ, paid in conversion or in maintenance."""

    size: float = parameter(
        0.0,
        key="cost",
        symbol="c_p",
        name="size of the cost",
        unit="",
        low=0.0,
        high=0.9,
        meaning="The share of growth lost, or of maintenance added, at the costly end of ϕ.",
    )
    trend: str = choice("The cost", _TRENDS, "How the cost changes with ϕ.", key="cost_trend")
    kind: str = choice("Paid in", _KINDS, "Where the cost is paid.", key="cost_kind")

    def constants(self) -> CostConstants:
        """The same cost, for a compiled kernel."""
        line = (0.0, self.size) if self.trend == "rising" else (self.size, -self.size)
        return CostConstants(*line, maintenance=self.kind == "maintenance")


@kernel
def total_cost(phi: float, cost: CostConstants) -> float:
    """The share of growth lost, or of maintenance added, at the plasticity `phi` (0 to 1).

        c_t = c_p ϕ if the cost is rising, and c_p (1 − ϕ) if it is falling    (Croll 2022, eq. 5.4)

    >>> total_cost(0.25, Cost(size=0.4, trend="rising").constants())
    0.1
    """
    return cost.intercept + cost.slope * phi


@kernel
def genotype(phi: float, zeta: float, c: Constants, cost: CostConstants) -> Constants:
    """The constants of an animal with the given traits, once it has paid for its plasticity.

    The population model's rates then apply unchanged. A conversion cost slows growth to
    r_B (1 − c_t). A maintenance cost multiplies the maintenance rate b by 1 + c_t (Croll 2022,
    eq. 5.23), and r_B and r_F are proportional to b, and l_max to 1 / b.

    Args:
        phi: The growth plasticity ϕ, from 0 to 1.
        zeta: The non-plastic growth ζ, from 0 to 1.
        c: The other parameters, from `Model.constants`.
        cost: The cost, from `Cost.constants`.

    Example:
        >>> from growthdash.core.population.model import Model
        >>> genotype(0.5, 1.0, Model(r_B=0.15).constants(), Cost(size=0.4).constants()).r_B
        0.12
    """
    paid = total_cost(phi, cost)
    upkeep, efficiency = (1.0 + paid, 1.0) if cost.maintenance else (1.0, 1.0 - paid)
    return Constants(
        phi=phi,
        zeta=zeta,
        kappa=c.kappa,
        K=c.K,
        l_birth=c.l_birth,
        l_mature=c.l_mature,
        l_max=c.l_max / upkeep,
        a_max=c.a_max,
        r_B=c.r_B * upkeep * efficiency,
        r_F=c.r_F * upkeep,
        mu_b=c.mu_b,
        q_s=c.q_s,
        I_max=c.I_max,
        R_h=c.R_h,
        nu=c.nu,
    )
