"""The animal whose allocation is optimised, and its life up to maturity (Vassor 2019, Table 1)."""

import enum
import math
from dataclasses import dataclass
from typing import NamedTuple

from growthdash.core._options import choice
from growthdash.core.life_history.growth_law import log_weight_after, relative_growth_rate
from growthdash.core.parameters import Validated, parameter

# Growth is followed up to 10^120 g. Squared, as with ρ = 2, that still fits a float.
LOG_MASS_LIMIT = 120 * math.log(10)
RHO_MIN = 0.001
_C_UNIT = "g^(1−ρ)/d"


class Maintenance(enum.StrEnum):
    """How the maintenance rate b follows from the mass M."""

    FIXED = "fixed"  # a / M^¼ whatever x is, as in the thesis
    SCALED = "scaled"  # a / M^(1−x), so that intake equals maintenance at M


@dataclass(frozen=True, kw_only=True)
class Animal(Validated):
    """Everything but the allocation. Masses are in g and time is in days."""

    intake_exponent: float = parameter(
        0.75,
        symbol="x",
        name="intake exponent",
        unit="",
        low=0.5,
        high=1.1,
        meaning="Intake is a·mˣ. From 1 on, it sets no size limit.",
    )
    maturity_age: float = parameter(
        200.0,
        symbol="α",
        name="age at maturity",
        unit="d",
        low=2.0,
        high=4000.0,
        meaning="Reproduction starts here. It also sets mortality.",
        logarithmic=True,
    )
    senescence: float = parameter(
        0.01,
        symbol="κ",
        name="senescence",
        unit="per d",
        low=0.0,
        high=0.1,
        meaning="How fast an adult's investment loses its effect.",
    )
    intake: float = parameter(
        2.15,
        symbol="a",
        name="intake coefficient",
        unit="g^(1−x)/d",
        low=0.005,
        high=5.0,
        meaning="The daily intake of an animal of 1 g.",
        logarithmic=True,
    )
    asymptotic_mass: float = parameter(
        20000.0,
        symbol="M",
        name="asymptotic mass",
        unit="g",
        low=1.0,
        high=1e7,
        meaning="Sets maintenance. With b fixed, it is the asymptote only at x = 0.75.",
        logarithmic=True,
    )
    birth_mass: float = parameter(
        0.1,
        symbol="m₀",
        name="birth mass",
        unit="g",
        low=1e-4,
        high=1000.0,
        meaning="The mass at age 0.",
        logarithmic=True,
    )
    juvenile_mortality: float = parameter(
        2.0,
        symbol="Zα",
        name="mortality up to maturity",
        unit="",
        low=0.1,
        high=10.0,
        meaning="The mortality rate Z, at every age, times the age at maturity.",
        logarithmic=True,
    )
    maintenance: Maintenance = choice(
        "Maintenance",
        {
            Maintenance.FIXED: "Fixed: more intake makes a larger animal",
            Maintenance.SCALED: "Scaled with x: the size limit stays at M",
        },
        "fixed has b = a / M^(1/4), as in the thesis, and scaled has b = a / M^(1-x).",
    )

    @property
    def maintenance_rate(self) -> float:
        """b, per day."""
        exponent = 0.25 if self.maintenance is Maintenance.FIXED else 1.0 - self.intake_exponent
        return self.intake / self.asymptotic_mass**exponent

    @property
    def birth_growth_rate(self) -> float:
        """d ln m / dt of a newborn, per day. A juvenile's growth keeps this sign for life."""
        if self.maintenance is Maintenance.SCALED and self.birth_mass == self.asymptotic_mass:
            return 0.0  # whichever way the rounding falls
        law = (self.intake, self.maintenance_rate, 0.0, self.intake_exponent, 1.0)
        return relative_growth_rate(math.log(self.birth_mass), *law)

    def juvenile_log_mass(self, age: float) -> float:
        """ln of the mass at `age` without reproduction."""
        law = (self.intake, self.maintenance_rate, self.intake_exponent)
        return log_weight_after(math.log(self.birth_mass), age, *law)


@dataclass(frozen=True, kw_only=True)
class Allocation(Validated):
    """An adult of mass m spends c·m^ρ grams a day on reproduction."""

    c: float = parameter(
        0.1,
        symbol="c",
        name="investment",
        unit=_C_UNIT,
        low=1e-6,
        high=10.0,
        meaning="Adults of mass m invest c·m^ρ a day.",
        logarithmic=True,
    )
    rho: float = parameter(
        0.1,
        symbol="ρ",
        name="investment exponent",
        unit="",
        low=0.0,
        high=2.0,
        meaning="Above 1, large mothers invest more per gram.",
    )


@dataclass(frozen=True, kw_only=True)
class Region(Validated):
    """The allocations that are searched. ρ starts at `RHO_MIN`."""

    c_min: float = parameter(
        0.001,
        symbol="c",
        name="lowest investment searched",
        unit=_C_UNIT,
        low=1e-6,
        high=10.0,
        meaning="The map's left edge.",
        logarithmic=True,
    )
    c_max: float = parameter(
        0.4,
        symbol="c",
        name="highest investment searched",
        unit=_C_UNIT,
        low=1e-6,
        high=10.0,
        meaning="The map's right edge.",
        logarithmic=True,
    )
    rho_max: float = parameter(
        1.25,
        symbol="ρ",
        name="steepest exponent searched",
        unit="",
        low=0.1,
        high=2.0,
        meaning="The map's top edge.",
    )


class Adult(NamedTuple):
    """An animal at maturity, for the kernels."""

    a: float
    b: float
    x: float
    log_mass: float
    log_surplus: float  # ln(a m^x − b m), or −∞ where there is none
    discount: float  # κ + Z, per day
    survival: float  # from birth to maturity


def mature(animal: Animal) -> Adult:
    """Grow an animal to its age at maturity α.

    A juvenile follows dm/dt = a m^x − b m, which is eq. 1 of Vassor (2019) for any x, and survives
    to maturity with the chance e^(−Zα).

    Args:
        animal: Its rates and ages in days, and its masses in g.

    Returns:
        The animal at maturity, which `lifetime_output` and `optimum` take.

    Example:
        >>> round(math.exp(mature(Animal()).log_mass))  # g
        19991
    """
    age, x, b = animal.maturity_age, animal.intake_exponent, animal.maintenance_rate
    log_mass = animal.juvenile_log_mass(age)
    log_surplus = -math.inf
    if (rate := animal.birth_growth_rate) > 0:
        # a − b m^(1−x) decays exponentially. Subtracting the two would leave only rounding error
        # near the asymptote, where this surplus decides which allocations shrink.
        log_gap = math.log(rate) + (1 - x) * (math.log(animal.birth_mass) - b * age)
        log_surplus = log_gap + x * log_mass
    discount = animal.senescence + animal.juvenile_mortality / age
    survival = math.exp(-animal.juvenile_mortality)
    return Adult(animal.intake, b, x, log_mass, log_surplus, discount, survival)
