"""`cohorts.advance` for many genotypes at once, with the same result in under half the time.

A train of daily cohorts is too short for vector instructions to pay, so here they run across the
genotypes, one age at a time. Trains are stacked in Fortran order for that. What does not depend on
length is worked out once, and an age skips the work that none of its cohorts needs: most are
wholly juvenile or wholly adult, and most do not starve.
"""

import math

import numpy as np
from numba import njit

from growthdash.core.population import rates
from growthdash.core.population.cohorts import (
    DENSITY,
    LENGTH,
    STARVATION,
    adult_share,
    survivors,
    vectorised,
)
from growthdash.core.population.model import Constants
from growthdash.core.population.run import Floats

# The rows of the table of terms, which has a column for each genotype.
_TERMS = 14
(
    _PACE,  # The share of the way to `_TARGET` that an animal grows in a step,
    _HALF_PACE,  # and in half a step.
    _TARGET,  # The length at which growth stops, at the step's mean feeding level.
    _BREEDING_SURPLUS,  # F_r and the length of severe starvation, as fecundity meets them.
    _BREEDING_LIMIT,
    _ASYMPTOTE,  # The asymptotic length, F_r and that length again, at the end of the step.
    _SURPLUS,
    _LIMIT,
    _R_F,
    _MATURING,  # Shorter cohorts stay juvenile throughout the step.
    _GROWN,  # Longer cohorts are adult throughout it.
    _HUNGRY,  # Shorter cohorts do not starve at any of its feeding levels.
    _FED_ADULTS,  # Their adults' ℓ² per ml.
    _BIRTHS,  # The other cohorts' births at both ends of the step, over r_F.
) = range(_TERMS)

# What is known of all the cohorts in a loop, which is compiled for each case.
_JUVENILE, _EITHER, _ADULT = range(3)


@rates.kernel
def table(genotypes: list[Constants], h: float) -> Floats:
    """The table of terms that `advance` needs for steps of `h` days."""
    terms = np.empty((_TERMS, len(genotypes)))
    for g, c in enumerate(genotypes):
        half_decay = math.exp(-0.5 * c.r_B * h)
        terms[_PACE, g], terms[_HALF_PACE, g] = 1.0 - half_decay**2, 1.0 - half_decay
        terms[_R_F, g] = c.r_F
    return terms


@vectorised
def advance(
    old: Floats,
    new: Floats,
    feeding: tuple[float, float, float],
    h: float,
    genotypes: list[Constants],
    terms: Floats,
) -> float:
    """Fill `new` with the trains `h` days after `old`, and return their grazing at f = 1.

    `new` must come with no starvation, or with that of an earlier step. The genotypes may be in
    any order, but it is quickest with those that mature late first.
    """
    c, count, last = genotypes[0], len(old), old.shape[2] - 1
    _tabulate(old, feeding, genotypes, terms)
    # A cohort is spread as far as the next, so the one before the first to mature may have begun.
    maturing, hungry = _first_age(old, terms, _MATURING) - 1, _first_age(old, terms, _HUNGRY)
    half_survival = math.exp(-0.5 * c.mu_b * h)
    survival, squares, grown = half_survival * half_survival, 0.0, count
    _clear_starvation(new, min(hungry, last))
    for i in range(last):
        while grown > 0 and old[grown - 1, LENGTH, i] >= terms[_GROWN, grown - 1]:
            grown -= 1
        start, stop = _hungry_span(old, i, terms) if i >= hungry else (count, count)
        if i >= hungry:
            new[:, STARVATION, i + 1] = 0.0
            split = min(max(grown, start), stop)
            squares += _age_hungry(old, new, i, (start, split), terms, survival, h, c, _EITHER)
            squares += _age_hungry(old, new, i, (split, stop), terms, survival, h, c, _ADULT)
        for low, high in ((0, start), (stop, count)):
            if i < maturing:
                squares += _age_fed(old, new, i, (low, high), terms, survival, c, _JUVENILE)
            else:
                split = min(max(grown, low), high)
                squares += _age_fed(old, new, i, (low, split), terms, survival, c, _EITHER)
                squares += _age_fed(old, new, i, (split, high), terms, survival, c, _ADULT)

    for g in range(count):
        oldest = old[g, LENGTH, last]
        parting = _fecundity(oldest, terms, g) * old[g, DENSITY, last]
        terms[_BIRTHS, g] += parting if oldest > c.l_mature else 0.0
    for g in range(count):
        length = c.l_birth + terms[_HALF_PACE, g] * max(terms[_TARGET, g] - c.l_birth, 0.0)
        starvation = _starvation(length, terms, g, c)
        fed = terms[_BREEDING_SURPLUS, g] * terms[_FED_ADULTS, g] * (1.0 + survival)
        births = terms[_R_F, g] * (fed + terms[_BIRTHS, g])
        newborn = survivors(half_survival * 0.5 * h * births, 0.5 * h * starvation)
        new[g, LENGTH, 0], new[g, DENSITY, 0], new[g, STARVATION, 0] = length, newborn, starvation
        squares += newborn * length * length
    return c.I_max * squares


@rates.kernel
def _tabulate(
    old: Floats, feeding: tuple[float, float, float], genotypes: list[Constants], terms: Floats
) -> None:
    f_mean, f_end, f_births = feeding
    leanest = min(feeding)
    for g, c in enumerate(genotypes):
        target = min(rates.asymptotic_length(f_mean, c), rates.starvation_length(f_mean, c))
        terms[_TARGET, g] = target
        terms[_BREEDING_SURPLUS, g] = rates.reproduction_investment(f_births, c)
        terms[_BREEDING_LIMIT, g] = rates.starvation_length(f_births, c)
        terms[_ASYMPTOTE, g] = rates.asymptotic_length(f_end, c)
        terms[_SURPLUS, g] = rates.reproduction_investment(f_end, c)
        terms[_LIMIT, g] = rates.starvation_length(f_end, c)
        terms[_MATURING, g] = _grows_to(c.l_mature, target, terms[_PACE, g])
        # No cohort is spread further than to the oldest.
        terms[_GROWN, g] = c.l_mature + max(old[g, LENGTH, -1] - c.l_mature, 0.0) / 3.0
        hungry = _grows_to(rates.asymptotic_length(leanest, c), target, terms[_PACE, g])
        terms[_HUNGRY, g] = hungry if rates.reproduction_investment(leanest, c) > 0.0 else 0.0
        terms[_FED_ADULTS, g] = terms[_BIRTHS, g] = 0.0


@rates.kernel
def _grows_to(length: float, target: float, pace: float) -> float:
    """The length from which a step ends at `length`."""
    return min(length, (length - pace * target) / (1.0 - pace))


@rates.kernel
def _first_age(trains: Floats, terms: Floats, row: int) -> int:
    """The first column in which a cohort has reached its length in that row of terms."""
    low, high = 0, trains.shape[2]
    while low < high:
        middle, reached = (low + high) // 2, 0
        for g in range(len(trains)):
            reached += trains[g, LENGTH, middle] >= terms[row, g]
        low, high = (low, middle) if reached else (middle + 1, high)
    return low


@rates.kernel
def _hungry_span(trains: Floats, i: int, terms: Floats) -> tuple[int, int]:
    """The least range of genotypes outside which no cohort of column `i` starves."""
    start, stop = 0, len(trains)
    while start < stop and trains[start, LENGTH, i] < terms[_HUNGRY, start]:
        start += 1
    while start < stop and trains[stop - 1, LENGTH, i] < terms[_HUNGRY, stop - 1]:
        stop -= 1
    return start, stop


@rates.kernel
def _clear_starvation(trains: Floats, oldest: int) -> None:
    """Zero it up to that column. It rises with age, so there is none below a column without."""
    for i in range(oldest, 0, -1):
        starving = 0
        for g in range(len(trains)):
            starving += trains[g, STARVATION, i] > 0.0
            trains[g, STARVATION, i] = 0.0
        if not starving:
            break


@njit(inline="always")
def _age_fed(
    old: Floats,
    new: Floats,
    i: int,
    span: tuple[int, int],
    terms: Floats,
    survival: float,
    c: Constants,
    stage: int,
) -> float:
    """Move column `i` of a `span` of genotypes up, add up its births, and return its ℓ² per ml."""
    squares = 0.0
    # An unsigned index needs no check for counting from the end, which would stop vectorisation.
    for g in range(np.uintp(span[0]), np.uintp(span[1])):
        length, density = old[g, LENGTH, i], old[g, DENSITY, i]
        gain = terms[_PACE, g] * (terms[_TARGET, g] - length)
        left = survivors(survival * density, 0.0)
        if stage != _JUVENILE:
            share = 1.0 if stage == _ADULT else adult_share(length, gain, old[g, LENGTH, i + 1], c)
            terms[_FED_ADULTS, g] += share * (length + 0.5 * gain) ** 2 * density
        squares += left * (length + gain) ** 2
        new[g, LENGTH, i + 1] = length + gain
        new[g, DENSITY, i + 1] = left
    return squares


@njit(inline="always")
def _age_hungry(
    old: Floats,
    new: Floats,
    i: int,
    span: tuple[int, int],
    terms: Floats,
    survival: float,
    h: float,
    c: Constants,
    stage: int,
) -> float:
    """The same for cohorts that may starve. In one loop, each division would wait for the last."""
    start, stop, squares = np.uintp(span[0]), np.uintp(span[1]), 0.0
    for g in range(start, stop):
        length = old[g, LENGTH, i]
        length += terms[_PACE, g] * max(terms[_TARGET, g] - length, 0.0)
        new[g, LENGTH, i + 1], new[g, STARVATION, i + 1] = length, _starvation(length, terms, g, c)
    for g in range(start, stop):
        starvation = new[g, STARVATION, i + 1]
        earlier = min(old[g, STARVATION, i], 2.0 * starvation)
        left = survivors(survival * old[g, DENSITY, i], 0.5 * h * (earlier + starvation))
        new[g, DENSITY, i + 1] = left
    for g in range(start, stop):
        length, later, left = old[g, LENGTH, i], new[g, LENGTH, i + 1], new[g, DENSITY, i + 1]
        share = 1.0
        if stage != _ADULT:
            share = adult_share(length, later - length, old[g, LENGTH, i + 1], c)
        fecundity = _fecundity(0.5 * (length + later), terms, g)
        terms[_BIRTHS, g] += share * fecundity * (old[g, DENSITY, i] + left)
        squares += left * later * later
    return squares


@njit(inline="always")
def _fecundity(length: float, terms: Floats, g: int) -> float:
    """`rates.adult_fecundity` over r_F."""
    surplus = min(terms[_BREEDING_SURPLUS, g], terms[_BREEDING_LIMIT, g] - length)
    return max(surplus, 0.0) * length * length


@njit(inline="always")
def _starvation(length: float, terms: Floats, g: int, c: Constants) -> float:
    """`rates.starvation_mortality` at the end of the step."""
    total = terms[_LIMIT, g] - length
    mortality = c.q_s * max(length - terms[_ASYMPTOTE, g], -terms[_SURPLUS, g], 0.0) / total
    return mortality if total > 0.0 else math.inf
