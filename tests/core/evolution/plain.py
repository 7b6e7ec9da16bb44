"""Chapter 5 by quadrature and root finding, sharing nothing with the kernels."""

import math

from scipy.integrate import quad
from scipy.optimize import brentq

from growthdash.core.evolution.costs import KINDS, TRENDS, Cost

COSTS = [Cost(), *(Cost(size=0.4, trend=trend, kind=kind) for kind in KINDS for trend in TRENDS)]


def births(model, cost, phi, zeta, f, power=0):
    """∫ a^power β e^(−μa) da, from eqs. 5.5 and 5.25 to 5.28."""
    paid = cost.size * (phi if cost.trend == "rising" else 1 - phi)
    target = (phi * f + (1 - phi) * zeta) * model.kappa * model.l_max
    surplus = f * model.l_max - target
    rate, asymptote = model.r_B * (1 - paid), target
    if cost.kind == "maintenance":
        rate, asymptote = model.r_B * (1 + paid), target / (1 + paid)
    if surplus <= 0 or asymptote <= model.l_mature:
        return 0.0
    mature = math.log((asymptote - model.l_birth) / (asymptote - model.l_mature)) / rate

    def integrand(age):
        length = asymptote - (asymptote - model.l_birth) * math.exp(-rate * age)
        return age**power * length**2 * math.exp(-model.mu_b * age)

    return model.r_F * surplus * quad(integrand, min(mature, model.a_max), model.a_max)[0]


def feeding_level(model, cost, phi, zeta):
    return brentq(lambda f: births(model, cost, phi, zeta, f) - 1, 0, 1, xtol=1e-15)


def fitness(model, cost, resident, mutant):
    f = feeding_level(model, cost, *resident)
    output = births(model, cost, *mutant, f)
    return math.log(output) / births(model, cost, *resident, f, power=1) if output else -math.inf
