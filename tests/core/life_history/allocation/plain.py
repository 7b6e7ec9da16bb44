"""Eqs. 1, 2 and 4 of Vassor (2019) stepped through time, slowly, to check the fast version."""

import math

import numpy as np
from scipy.integrate import solve_ivp

from growthdash.core.life_history.allocation.model import Animal
from growthdash.core.life_history.growth_law import growth_rate


def adult_life(animal, c, rho, days):
    """A function of the days since maturity that gives ln m and the output so far."""
    a, b, x = animal.intake, animal.maintenance_rate, animal.intake_exponent
    mortality = animal.juvenile_mortality / animal.maturity_age

    def rates(time, state, c):
        mass = math.exp(state[0])
        lost = mortality * (animal.maturity_age + time) + animal.senescence * time
        return [growth_rate(mass, a, b, c, x, rho) / mass, c * mass**rho * math.exp(-lost)]

    def solve(span, log_mass, c):
        options = {"rtol": 1e-12, "atol": [1e-13, 1e-22], "dense_output": True}
        return solve_ivp(rates, span, [log_mass, 0], "LSODA", args=(c,), **options)

    juvenile = solve((-animal.maturity_age, 0), math.log(animal.birth_mass), 0.0)
    return solve((0, days), juvenile.y[0, -1], c).sol


def lifetime_output(animal, c, rho):
    discount = animal.senescence + animal.juvenile_mortality / animal.maturity_age
    return adult_life(animal, c, rho, 150 / discount)(150 / discount)[1]


def random_animal(random, highest_exponent):
    def spread(low, high):
        return math.exp(random.uniform(np.log(low), np.log(high)))

    return Animal(
        intake_exponent=random.uniform(0.5, highest_exponent),
        maturity_age=spread(2, 4000),
        senescence=random.choice([0, spread(1e-4, 0.1)]),
        intake=spread(0.005, 5),
        asymptotic_mass=spread(1, 1e7),
        birth_mass=spread(1e-4, 10),
        juvenile_mortality=spread(0.1, 10),
        maintenance=random.choice(["fixed", "scaled"]),
    )
