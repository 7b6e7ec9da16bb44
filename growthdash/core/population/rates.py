"""What one animal does at a given length and feeding level (Croll 2022, Table 4.1).

Each function is compiled, so it can be called from Python or from another kernel. Functions without
a branch also take arrays. The equations are those of Table 4.1, and the arguments are these:

    f: the feeding level, from 0 (no food) to 1 (unlimited food).
    length: the animal's length ℓ, in mm.
    resource: the density of food R, in 10⁶ cells/ml.
    c: the parameters, from `Model.constants`.
"""

import math
from typing import Any

from numba import njit

from growthdash.core.population.model import Constants

# Nothing calls a kernel from C, and leaving that entrance out saves an eighth of the compiling.
_OPTIONS: Any = {"cache": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
kernel = njit(**_OPTIONS)
# Compiled into its callers, whose loops then work out only once what does not change.
_inlined = njit(**_OPTIONS, forceinline=True)
# Counting the references to its arrays can take much of a short kernel's time. One that does not
# count cannot make arrays, and neither can those that it calls, unless they are `_counted`.
_uncounted = njit(**_OPTIONS | {"_nrt": False})
_counted = njit(**_OPTIONS | {"_nrt": True})


@kernel
def feeding_level(resource: float, c: Constants) -> float:
    """Intake as a share of its maximum, at a `resource` density in 10⁶ cells/ml.

        f = R / (R_h + R)    (Croll 2022, ch. 4)

    >>> from growthdash.core.population.model import Model
    >>> feeding_level(0.14, Model(R_h=0.14).constants())
    0.5
    """
    return resource / (c.R_h + resource)


@kernel
def resource_density(f: float, c: Constants) -> float:
    """R = R_h f / (1 − f), the inverse of `feeding_level`."""
    return c.R_h * f / (1.0 - f)


@kernel
def asymptotic_length(f: float, c: Constants) -> float:
    """The length in mm that an animal grows towards at the feeding level `f`.

        (ϕ f + (1 − ϕ) ζ) ℓ∞,  with ℓ∞ = κ l_max    (Croll 2022, eq. 4.16b)

    Longer animals are in supply-driven starvation. Only plastic growth follows the food:

    >>> from growthdash.core.population.model import Model
    >>> [asymptotic_length(0.5, Model(phi=phi).constants()) for phi in (0, 1)]
    [6.0, 3.0]
    """
    return (c.phi * f + (1.0 - c.phi) * c.zeta) * c.kappa * c.l_max


@kernel
def starvation_length(f: float, c: Constants) -> float:
    """f ℓ∞ / κ. Longer animals cannot pay for maintenance: severe starvation."""
    return f * c.l_max


@kernel
def demand_feeding_level(c: Constants) -> float:
    """κ (1 − ϕ) ζ / (1 − κ ϕ). Below it growth demands more than is assimilated: F_r < 0."""
    return c.kappa * (1.0 - c.phi) * c.zeta / (1.0 - c.kappa * c.phi)


@kernel
def growth_investment(f: float, length: float, c: Constants) -> float:
    """What is left for growth after maintenance, in mm, at the feeding level `f` and `length` (mm).

        F_g = (ϕ f + (1 − ϕ) ζ) ℓ∞ − ℓ    (Croll 2022, Table 4.1)

    >>> from growthdash.core.population.model import Model
    >>> growth_investment(0.5, 2.0, Model().constants())
    1.0
    """
    return asymptotic_length(f, c) - length


@kernel
def reproduction_investment(f: float, c: Constants) -> float:
    """What is left for maturation and reproduction, in mm, at the feeding level `f`.

        F_r = (f / κ − ϕ f − (1 − ϕ) ζ) ℓ∞    (Croll 2022, Table 4.1)

    >>> from growthdash.core.population.model import Model
    >>> reproduction_investment(0.5, Model().constants())
    7.0
    """
    return starvation_length(f, c) - asymptotic_length(f, c)


@kernel
def total_investment(f: float, length: float, c: Constants) -> float:
    """F_t = F_g + F_r = f ℓ∞ / κ − ℓ."""
    return starvation_length(f, c) - length


@kernel
def growth_rate(f: float, length: float, c: Constants) -> float:
    """Growth in mm per day, at the feeding level `f` and `length` (mm).

        dℓ/dt = r_B F_g,  or r_B F_t in demand-driven starvation    (Croll 2022, eqs. 4.27 and 4.28)

    Animals never shrink:

    >>> from growthdash.core.population.model import Model
    >>> [growth_rate(0.5, length, Model().constants()) for length in (2.0, 4.0)]
    [0.15, 0.0]
    """
    surplus = min(growth_investment(f, length, c), total_investment(f, length, c))
    return c.r_B * max(surplus, 0.0)


@kernel
def adult_fecundity(f: float, length: float, c: Constants) -> float:
    """An adult's offspring per day, never negative, at the feeding level `f` and `length` (mm).

        β = r_F F_r ℓ²,  or r_F F_t ℓ² in supply-driven starvation    (Croll 2022, Table 4.1)

    >>> from growthdash.core.population.model import Model
    >>> round(adult_fecundity(0.5, 3.0, Model().constants()), 3)
    0.45
    """
    surplus = min(reproduction_investment(f, c), total_investment(f, length, c))
    return c.r_F * max(surplus, 0.0) * length * length


@kernel
def starvation_mortality(f: float, length: float, c: Constants) -> float:
    """The death rate from hunger, per day, at the feeding level `f` and `length` (mm).

        μ_s = q_s × deficit / F_t    (Croll 2022, eqs. 4.12 and 4.13)

    The deficit is −F_g or −F_r, whichever is positive. In severe starvation the rate is infinite.

    >>> from growthdash.core.population.model import Model
    >>> [starvation_mortality(0.5, length, Model().constants()) for length in (6.5, 10.0)]
    [0.2, inf]
    """
    total = total_investment(f, length, c)
    if total <= 0.0:
        return math.inf
    deficit = -min(growth_investment(f, length, c), reproduction_investment(f, c), 0.0)
    return c.q_s * deficit / total


@kernel
def ingestion_rate(f: float, length: float, c: Constants) -> float:
    """What an animal eats, in 10⁶ cells per day, at the feeding level `f` and `length` (mm).

        I_max f ℓ²    (Croll 2022, eq. 4.15)

    >>> from growthdash.core.population.model import Model
    >>> ingestion_rate(0.5, 2.0, Model().constants())
    3.6
    """
    return c.I_max * f * length * length
