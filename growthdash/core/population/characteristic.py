"""The characteristic equation of the equilibrium (Croll 2022, eq. 4.47 and 4.48).

The birth rate enters det S(λ) linearly, and K enters only through the birth rate, so

    det S(λ) = P(λ) + (K − R̃) Q(λ)

where neither P nor Q depends on K. Every age integral in them has a closed form.
"""

import cmath
import math
from typing import NamedTuple

from growthdash.core.population import rates
from growthdash.core.population.equilibrium import Life, births_per_resource, length_moments
from growthdash.core.population.model import Constants
from growthdash.core.population.rates import kernel


class Linearisation(NamedTuple):
    """The parts of S(λ) that do not depend on λ. Responses are to R, per unit of K − R̃."""

    resource: float
    age_at_maturity: float
    asymptote: float
    survival_to_maturity: float
    survival_to_end: float
    ungrown_at_maturity: float
    ungrown_at_end: float
    lifetime_length: float
    adult_length: float
    fecundity: float
    ingestion: float
    fecundity_response: float
    ingestion_response: float
    growth_response: float
    maturation_response: float


@kernel
def linearise(life: Life, c: Constants) -> Linearisation:
    """Linearise the model around the equilibrium in which consumers live `life`."""
    lifetime_length, lifetime_area = length_moments(life, 0.0, c)
    adult_length, adult_area = length_moments(life, life.age_at_maturity, c)
    feeding = births_per_resource(life, c) * (1.0 - life.f) ** 2 / c.R_h
    growth = feeding * c.phi * c.kappa * c.l_max
    survival = math.exp(-c.mu_b * life.age_at_maturity)
    return Linearisation(
        rates.resource_density(life.f, c),
        life.age_at_maturity,
        c.l_mature + life.margin,
        survival,
        math.exp(-c.mu_b * c.a_max),
        math.exp(-c.r_B * life.age_at_maturity),
        math.exp(-c.r_B * c.a_max),
        lifetime_length,
        adult_length,
        c.r_F * life.surplus,
        c.I_max * life.f,
        feeding * c.r_F * (1.0 - c.kappa * c.phi) * c.l_max * adult_area,
        feeding * c.I_max * lifetime_area,
        2.0 * c.r_B * growth,
        growth * c.l_mature**2 * survival / life.margin,
    )


@kernel
def terms(root: complex, s: Linearisation, c: Constants) -> tuple[complex, complex]:
    """P(λ) and Q(λ)."""
    lags = cmath.exp(-root * s.age_at_maturity), cmath.exp(-root * c.a_max)
    return terms_from_lags(root, lags[0], lags[1], s, c)


@rates._inlined
def terms_from_lags(
    root: complex, maturity_lag: complex, end_lag: complex, s: Linearisation, c: Constants
) -> tuple[complex, complex]:
    """P(λ) and Q(λ) given e^(−λ a_J) and e^(−λ a_max), which a scan gets by multiplication."""
    gain = s.asymptote - c.l_birth
    mature, end = s.survival_to_maturity * maturity_lag, s.survival_to_end * end_lag
    at_maturity, at_end = s.ungrown_at_maturity, s.ungrown_at_end

    # ∫ e^(−(μ + λ + k r_B) a) da for k = 0, 1, 2, over the whole life and over the adult stage.
    over0 = _reciprocal(root + c.mu_b)
    over1 = _reciprocal(root + (c.mu_b + c.r_B))
    over2 = _reciprocal(root + (c.mu_b + 2.0 * c.r_B))
    whole0, adult0 = (1.0 - end) * over0, (mature - end) * over0
    whole1, adult1 = (1.0 - end * at_end) * over1, (mature * at_maturity - end * at_end) * over1
    whole2 = (1.0 - end * at_end**2) * over2
    adult2 = (mature * at_maturity**2 - end * at_end**2) * over2

    square, cross = s.asymptote**2, 2.0 * s.asymptote * gain
    memory = _reciprocal(root + c.r_B)
    whole_growth = s.growth_response * (s.lifetime_length - s.asymptote * whole1 + gain * whole2)
    adult_growth = s.growth_response * (s.adult_length - s.asymptote * adult1 + gain * adult2)
    maturation = s.maturation_response * (1.0 - at_maturity * maturity_lag)

    s11 = s.fecundity * (square * adult0 - cross * adult1 + gain**2 * adult2) - 1.0
    s12 = s.fecundity_response + s.fecundity * (maturation + adult_growth) * memory
    s21 = -s.ingestion * (square * whole0 - cross * whole1 + gain**2 * whole2)
    grazing = s.ingestion_response + s.ingestion * whole_growth * memory
    return -(c.nu + root) * s11, -s11 * grazing - s12 * s21


@kernel
def root_radius(excess: float, s: Linearisation, c: Constants) -> float:
    """A modulus that no root with Re λ ≥ 0 exceeds while K − R̃ is at most `excess`.

    Integration by parts bounds each age integral by a constant over |λ|. Beyond the radius these
    bounds make |s11 s22| larger than |s12 s21|.
    """
    births = s.fecundity * _variation(s, s.age_at_maturity, c)
    intake = s.ingestion * _variation(s, 0.0, c)
    grazing = 2.0 * s.ingestion * s.growth_response * s.lifetime_length
    maturation = s.maturation_response * (1.0 + s.ungrown_at_maturity)
    growth = s.fecundity * (maturation + 2.0 * s.growth_response * s.adult_length)
    radius = births
    while True:
        radius *= 1.1
        s22 = math.hypot(radius / excess, s.ingestion_response) - grazing / radius
        if not (radius - births) * s22 <= intake * (s.fecundity_response + growth / radius):
            return radius


@kernel
def _variation(s: Linearisation, age: float, c: Constants) -> float:
    """Twice the peak of ℓ² e^(−μa) after `age`: its total variation, counting both ends."""
    gain = s.asymptote - c.l_birth
    peak = math.log(gain * (c.mu_b + 2.0 * c.r_B) / (c.mu_b * s.asymptote)) / c.r_B
    peak = min(max(peak, age), c.a_max)
    return 2.0 * (s.asymptote - gain * math.exp(-c.r_B * peak)) ** 2 * math.exp(-c.mu_b * peak)


@kernel
def _reciprocal(z: complex) -> complex:
    """1/z, which is NaN at zero where Python's division raises."""
    return z.conjugate() * (1.0 / (z.real * z.real + z.imag * z.imag))
