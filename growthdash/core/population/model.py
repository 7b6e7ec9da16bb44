"""The parameters of the population model. Defaults are Daphnia magna (Croll 2022, Table 4.2)."""

import dataclasses
from typing import NamedTuple

from growthdash.core.parameters import Validated, parameter

RESOURCE_UNIT = "10⁶ cells/ml"


class Constants(NamedTuple):
    """A `Model` as plain floats, which is the form that compiled kernels take."""

    phi: float
    zeta: float
    kappa: float
    K: float
    l_birth: float
    l_mature: float
    l_max: float
    a_max: float
    r_B: float
    r_F: float
    mu_b: float
    q_s: float
    I_max: float
    R_h: float
    nu: float


@dataclasses.dataclass(frozen=True, kw_only=True)
class Model(Validated):
    """One consumer and its environment. Lengths are in mm and time is in days."""

    phi: float = parameter(
        1.0,
        symbol="ϕ",
        name="growth plasticity",
        unit="",
        low=0.0,
        high=1.0,
        meaning="How far growth follows the food supply: 0 not at all, 1 entirely.",
    )
    zeta: float = parameter(
        1.0,
        symbol="ζ",
        name="non-plastic growth",
        unit="",
        low=0.0,
        high=1.0,
        meaning="The feeding level whose growth is demanded, whatever the food supply.",
    )
    kappa: float = parameter(
        0.3,
        symbol="κ",
        name="allocation to growth",
        unit="",
        low=0.1,
        high=0.99,
        meaning="The share of assimilated energy for growth and maintenance under plastic growth.",
    )
    K: float = parameter(
        0.5,
        symbol="K",
        name="maximum resource density",
        unit=RESOURCE_UNIT,
        low=0.01,
        high=5.0,
        meaning="The density that the food reaches without consumers.",
        logarithmic=True,
    )
    l_birth: float = parameter(
        0.8,
        symbol="ℓ_b",
        name="length at birth",
        unit="mm",
        low=0.2,
        high=1.4,
        meaning="The length of a newborn.",
    )
    l_mature: float = parameter(
        2.5,
        symbol="ℓ_J",
        name="length at maturation",
        unit="mm",
        low=1.5,
        high=5.0,
        meaning="The length at which a juvenile becomes an adult.",
    )
    l_max: float = parameter(
        20.0,
        symbol="ℓ∞/κ",
        name="maximum length",
        unit="mm",
        low=10.0,
        high=40.0,
        meaning="The length at which maintenance takes all that a well-fed animal assimilates.",
    )
    a_max: float = parameter(
        70.0,
        symbol="a_max",
        name="maximum age",
        unit="d",
        low=20.0,
        high=150.0,
        meaning="The age at which every survivor dies.",
    )
    r_B: float = parameter(
        0.15,
        symbol="r_B",
        name="growth rate",
        unit="1/d",
        low=0.03,
        high=0.3,
        meaning="How fast length approaches its asymptote.",
    )
    r_F: float = parameter(
        0.00714,
        symbol="r_F",
        name="reproduction rate",
        unit="1/(mm³ d)",
        low=0.001,
        high=0.05,
        meaning="Offspring per unit of investment in reproduction.",
        logarithmic=True,
    )
    mu_b: float = parameter(
        0.03,
        symbol="μ_b",
        name="background mortality",
        unit="1/d",
        low=0.001,
        high=0.3,
        meaning="The death rate of animals that are not starving.",
        logarithmic=True,
    )
    q_s: float = parameter(
        0.2,
        symbol="q_s",
        name="starvation mortality",
        unit="1/d",
        low=0.01,
        high=2.0,
        meaning="How fast the death rate rises with an energy deficit.",
        logarithmic=True,
    )
    I_max: float = parameter(
        1.8,
        symbol="I_max",
        name="maximum feeding rate",
        unit="10⁶ cells/(mm² d)",
        low=0.2,
        high=10.0,
        meaning="What an animal eats per squared length when food is unlimited.",
        logarithmic=True,
    )
    R_h: float = parameter(
        0.14,
        symbol="R_h",
        name="half-saturation density",
        unit=RESOURCE_UNIT,
        low=0.02,
        high=1.0,
        meaning="The food density at which animals feed at half their maximum rate.",
        logarithmic=True,
    )
    nu: float = parameter(
        0.5,
        symbol="ν",
        name="resource renewal rate",
        unit="1/d",
        low=0.05,
        high=2.0,
        meaning="How fast the food returns to its maximum density.",
        logarithmic=True,
    )

    def constants(self) -> Constants:
        """The same values, for a compiled kernel."""
        return Constants(**{key: getattr(self, key) for key in Constants._fields})
