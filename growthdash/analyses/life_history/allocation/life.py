"""The life that one allocation leads to: its growth curve and output (Vassor 2019, Fig. 2)."""

import dataclasses
import itertools
import math

import numpy as np
from scipy.optimize import brentq

from growthdash.core.life_history.allocation import lifetime
from growthdash.core.life_history.allocation.model import (
    LOG_MASS_LIMIT,
    Allocation,
    Animal,
    mature,
)
from growthdash.core.life_history.allocation.optimum import Outcome, juvenile_failure
from growthdash.core.parameters import declared

_JUVENILE_POINTS = 150


@dataclasses.dataclass(frozen=True, kw_only=True)
class Life:
    """Masses are in g and ages in days. Numbers are NaN if the animal never reproduces.

    `final_mass` is what the adult tends to: infinite without an asymptote, 0 if it wastes away.
    `output` is NaN for an adult that shrinks, and infinite for one whose growth runs away.
    The curve is wanted up to `last_age`, which for a juvenile that runs away is when it does.
    """

    allocation: Allocation
    ages: np.ndarray
    masses: np.ndarray
    last_age: float
    maturity_mass: float = math.nan
    final_mass: float = math.nan
    shrinks: bool = False
    output: float = math.nan


def life(animal: Animal, allocation: Allocation) -> Life:
    """Growth until death and senescence leave 1% of an adult's worth, and for at least 2α."""
    adult, c, rho = mature(animal), allocation.c, allocation.rho
    failure = juvenile_failure(adult)
    end = _runaway_age(animal) if failure is Outcome.JUVENILE_RUNAWAY else animal.maturity_age
    ages = np.linspace(0, end, _JUVENILE_POINTS)
    log_masses = np.array([animal.juvenile_log_mass(age) for age in ages])
    if failure:
        shown = np.abs(log_masses) < LOG_MASS_LIMIT - 1
        masses = np.exp(log_masses[shown])
        return Life(allocation=allocation, ages=ages[shown], masses=masses, last_age=end)
    final = lifetime.final_log_mass(adult, c, rho)
    # A curve that goes to infinity or to zero in a finite time is cut once that is plain to see.
    explodes = final == math.inf and adult.x > 1
    bounds = (adult.log_mass - 7, adult.log_mass + 14 if explodes else LOG_MASS_LIMIT)
    days = max(end, math.log(100) / adult.discount)
    times, adult_log_masses = lifetime.adult_growth(adult, c, rho, days, *bounds)
    return Life(
        allocation=allocation,
        ages=np.concatenate([ages[:-1], end + times]),
        masses=np.exp(np.concatenate([log_masses[:-1], adult_log_masses])),
        last_age=end + days,
        maturity_mass=math.exp(adult.log_mass),
        final_mass=math.exp(final),
        shrinks=lifetime.growth_sign(adult, c, rho) < 0,
        output=lifetime.lifetime_output(adult, c, rho),
    )


def rounded(animal: Animal, c: float, rho: float) -> Allocation:
    """A short form of a point, which stays on the side of the boundary that does not shrink.

    A point on the boundary may arrive from a plot in single precision, just across it.
    """
    adult = mature(animal)
    cs = _neighbours("c", c, decimals=3 - math.floor(math.log10(c)))
    nearby = list(itertools.product(cs, _neighbours("rho", rho, decimals=4)))
    c, rho = next((at for at in nearby if lifetime.growth_sign(adult, *at) >= 0), nearby[0])
    return Allocation(c=c, rho=rho)


def _neighbours(key: str, value: float, *, decimals: int) -> list[float]:
    """The nearest short number that the parameter `key` may take, and the one below it."""
    allowed = declared(Allocation)[key]
    short = (round(float(each), decimals) for each in (value, value - 10.0**-decimals))
    return [min(max(each, allowed.low), allowed.high) for each in short]


def _runaway_age(animal: Animal) -> float:
    def excess(age: float) -> float:
        return min(animal.juvenile_log_mass(age) - LOG_MASS_LIMIT, 1.0)

    return brentq(excess, 0.0, animal.maturity_age)
