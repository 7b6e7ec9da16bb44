"""What one animal does at a given length and feeding level (Croll 2022, Table 4.1).

Each function is compiled, so it can be called from Python or from another kernel. `f` is the
feeding level, lengths and investments are in mm, and rates are per day. Functions without a branch
also take arrays.
"""

import math

from numba import njit

from growthdash.core.population.model import Constants

kernel = njit(cache=True, nogil=True, error_model="numpy")


@kernel
def feeding_level(resource: float, c: Constants) -> float:
    """f = R / (R_h + R)."""
    return resource / (c.R_h + resource)


@kernel
def resource_density(f: float, c: Constants) -> float:
    """R = R_h f / (1 − f), the inverse of `feeding_level`."""
    return c.R_h * f / (1.0 - f)


@kernel
def asymptotic_length(f: float, c: Constants) -> float:
    """(ϕ f + (1 − ϕ) ζ) ℓ∞, with ℓ∞ = κ l_max. Longer animals are in supply-driven starvation."""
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
    """F_g = (ϕ f + (1 − ϕ) ζ) ℓ∞ − ℓ."""
    return asymptotic_length(f, c) - length


@kernel
def reproduction_investment(f: float, c: Constants) -> float:
    """F_r = (f / κ − ϕ f − (1 − ϕ) ζ) ℓ∞."""
    return starvation_length(f, c) - asymptotic_length(f, c)


@kernel
def total_investment(f: float, length: float, c: Constants) -> float:
    """F_t = F_g + F_r = f ℓ∞ / κ − ℓ."""
    return starvation_length(f, c) - length


@kernel
def growth_rate(f: float, length: float, c: Constants) -> float:
    """r_B F_g, or r_B F_t in demand-driven starvation. Animals never shrink."""
    surplus = min(growth_investment(f, length, c), total_investment(f, length, c))
    return c.r_B * max(surplus, 0.0)


@kernel
def adult_fecundity(f: float, length: float, c: Constants) -> float:
    """r_F F_r ℓ², or r_F F_t ℓ² in supply-driven starvation, and never negative."""
    surplus = min(reproduction_investment(f, c), total_investment(f, length, c))
    return c.r_F * max(surplus, 0.0) * length * length


@kernel
def starvation_mortality(f: float, length: float, c: Constants) -> float:
    """q_s × deficit / F_t, where the deficit is −F_g or −F_r. Infinite in severe starvation."""
    total = total_investment(f, length, c)
    if total <= 0.0:
        return math.inf
    deficit = -min(growth_investment(f, length, c), reproduction_investment(f, c), 0.0)
    return c.q_s * deficit / total


@kernel
def ingestion_rate(f: float, length: float, c: Constants) -> float:
    """I_max f ℓ², in 10⁶ cells per day."""
    return c.I_max * f * length * length
