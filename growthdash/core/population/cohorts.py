"""Compiled passes over the cohorts of the Escalator Boxcar Train (de Roos 1988).

A train is an array with one column per cohort, youngest first, and the rows named below. A cohort
is as wide in age as a step is long, so each step moves every cohort up one column and the last
column leaves at exactly the maximum age. Animals cannot overtake, so lengths rise along the train.
"""

import math

import numpy as np
from numba import njit

from growthdash.core.population import rates
from growthdash.core.population.model import Constants
from growthdash.core.population.run import Floats

LENGTH, DENSITY, STARVATION = range(3)

# Subnormal numbers would slow a dying population's arithmetic a hundredfold.
_EMPTY = 1e-150
_NEXT = np.uintp(1)

# Free order of summation lets the loops use vector instructions. Infinities keep their meaning.
_FREE_ORDER = {"reassoc", "contract"}
vectorised = njit(**rates._OPTIONS, fastmath=_FREE_ORDER)
_inlined = njit(**rates._OPTIONS, fastmath=_FREE_ORDER, forceinline=True)


@rates.kernel
def survivors(density: float, hazard: float) -> float:
    """density × e^(−hazard) to second order. Unlike `exp` this vectorises."""
    left = density / (1.0 + hazard * (1.0 + 0.5 * hazard))
    return left if left > _EMPTY else 0.0


@njit(inline="always")
def adult_share(length: float, gain: float, next_length: float, c: Constants) -> float:
    """The share of a cohort that is adult in a step, given the length of the next older one.

    A generation can mature within one step, and growth can stall with a cohort half mature. So the
    cohort passes ℓ_J over its gain or its own spread, whichever is wider.
    """
    middle, spread = length + 0.5 * gain, max(gain, next_length - length, _EMPTY)
    return min(max(0.5 + (middle - c.l_mature) / spread, 0.0), 1.0)


@njit(inline="always")
def _fed_juveniles(old: Floats, growing_time: float, f: tuple[float, float], c: Constants) -> int:
    """How many of the youngest cohorts neither mature nor starve in a step, or a few less.

    The number of the others is then a multiple of four, which suits vector instructions.
    """
    moving = old.shape[1] - 1
    limit = min(c.l_mature, rates.asymptotic_length(f[1], c))
    if rates.reproduction_investment(f[1], c) <= 0.0:
        return 0
    low, high = 0, moving // 4 + 1
    while low < high:
        middle = (low + high) // 2
        length = old[LENGTH, moving - 4 * middle]
        fits = length + growing_time * rates.growth_rate(f[0], length, c) < limit
        low, high = (low, middle) if fits else (middle + 1, high)
    return max(moving - 4 * low, 0)


@njit(inline="always")
def _age(
    old: Floats,
    new: Floats,
    first: int,
    feeding: tuple[float, float, float],
    growing_time: float,
    survival: float,
    h: float,
    c: Constants,
    fed: bool,
) -> tuple[float, float]:
    """Move the cohorts from `first` on up one column.

    Returns their births at both ends of the step, and their grazing.
    """
    f_mean, f_end, f_births = feeding
    births = grazing = 0.0
    # Unsigned, because an index that could be negative keeps a loop from vector instructions.
    for i in range(np.uintp(first), np.uintp(old.shape[1] - 1)):
        length, density = old[LENGTH, i], old[DENSITY, i]
        gain = growing_time * rates.growth_rate(f_mean, length, c)
        starvation = 0.0 if fed else rates.starvation_mortality(f_end, length + gain, c)
        # A burst of deaths that has relieved the famine must not carry over into this step.
        earlier = min(old[STARVATION, i], 2.0 * starvation)
        left = survivors(survival * density, 0.0 if fed else 0.5 * h * (earlier + starvation))
        share = adult_share(length, gain, old[LENGTH, i + _NEXT], c)
        fecundity = rates.adult_fecundity(f_births, length + 0.5 * gain, c)
        births += share * fecundity * (density + left)
        grazing += left * rates.ingestion_rate(1.0, length + gain, c)
        new[LENGTH, i + _NEXT] = length + gain
        new[DENSITY, i + _NEXT] = left
        new[STARVATION, i + _NEXT] = starvation
    return births, grazing


@njit(inline="always")
def _age_juveniles(
    old: Floats,
    new: Floats,
    count: int,
    f: float,
    growing_time: float,
    survival: float,
    c: Constants,
) -> float:
    """The same for the first `count` cohorts, which are fed juveniles. Returns their grazing."""
    grazing = 0.0
    for i in range(count):
        length = old[LENGTH, i] + growing_time * rates.growth_rate(f, old[LENGTH, i], c)
        left = survivors(survival * old[DENSITY, i], 0.0)
        grazing += left * rates.ingestion_rate(1.0, length, c)
        new[LENGTH, i + 1], new[DENSITY, i + 1], new[STARVATION, i + 1] = length, left, 0.0
    return grazing


@_inlined
def advance(
    old: Floats, new: Floats, feeding: tuple[float, float, float], h: float, c: Constants
) -> float:
    """Fill `new` with the train `h` days after `old`, and return its grazing at f = 1.

    `feeding` holds the step's mean feeding level, which growth follows, its last, and the one that
    fecundity follows. Starvation mortality is the mean of its values at the two ends.
    """
    f_mean, f_end, f_births = feeding
    half_decay = math.exp(-0.5 * c.r_B * h)
    half_survival = math.exp(-0.5 * c.mu_b * h)
    survival = half_survival * half_survival
    growing_time = (1.0 - half_decay * half_decay) / c.r_B
    young, last = _fed_juveniles(old, growing_time, (f_mean, f_end), c), old.shape[1] - 1
    longest = old[LENGTH, last - 1] + h * rates.growth_rate(f_mean, old[LENGTH, last - 1], c)
    # If the longest does not starve nobody does, and a loop compiled for that is far quicker.
    if rates.starvation_mortality(f_end, longest, c) == 0.0:
        births, grazing = _age(old, new, young, feeding, growing_time, survival, h, c, True)
    else:
        births, grazing = _age(old, new, young, feeding, growing_time, survival, h, c, False)
    grazing += _age_juveniles(old, new, young, f_mean, growing_time, survival, c)
    if old[LENGTH, last] > c.l_mature:
        births += rates.adult_fecundity(f_births, old[LENGTH, last], c) * old[DENSITY, last]

    length = c.l_birth + (1.0 - half_decay) / c.r_B * rates.growth_rate(f_mean, c.l_birth, c)
    starvation = rates.starvation_mortality(f_end, length, c)
    newborn = survivors(half_survival * 0.5 * h * births, 0.5 * h * starvation)
    new[LENGTH, 0], new[DENSITY, 0], new[STARVATION, 0] = length, newborn, starvation
    return grazing + newborn * rates.ingestion_rate(1.0, length, c)


@rates.kernel
def first_adult(train: Floats, c: Constants) -> int:
    """The column of the youngest cohort longer than ℓ_J, or the number of columns if none is."""
    low, high = 0, train.shape[1]
    while low < high:
        middle = (low + high) // 2
        if train[LENGTH, middle] > c.l_mature:
            high = middle
        else:
            low = middle + 1
    return low


@_inlined
def census(train: Floats, f_births: float, c: Constants) -> tuple[float, float, float]:
    """Juveniles, adults and birth rate. The cohort that straddles ℓ_J is split between stages."""
    first = first_adult(train, c)
    boundary = float(first)
    if 0 < first < train.shape[1]:
        below, above = train[LENGTH, first - 1], train[LENGTH, first]
        boundary += (c.l_mature - below) / (above - below) - 0.5
    split = min(int(boundary), train.shape[1] - 1)
    adults = train[DENSITY, split] * (split + 1.0 - boundary)
    juveniles = train[DENSITY, split] * (boundary - split)
    birth_rate = adults * rates.adult_fecundity(f_births, train[LENGTH, split], c)
    for i in range(split):
        juveniles += train[DENSITY, i]
    for i in range(np.uintp(split + 1), np.uintp(train.shape[1])):
        adults += train[DENSITY, i]
        birth_rate += train[DENSITY, i] * rates.adult_fecundity(f_births, train[LENGTH, i], c)
    return juveniles, adults, birth_rate


@rates.kernel
def maturation(old: Floats, new: Floats, h: float, c: Constants) -> tuple[float, float]:
    """The rate at which animals matured between two trains, and their mean age at that moment."""
    matured = ages = 0.0
    for i in range(first_adult(new, c), new.shape[1]):
        before = old[LENGTH, i - 1] if i else c.l_birth
        if before > c.l_mature:
            break
        since = (new[LENGTH, i] - c.l_mature) / (new[LENGTH, i] - before) * (1.0 if i else 0.5)
        matured += new[DENSITY, i]
        ages += new[DENSITY, i] * (i + 0.5 - since) * h
    return matured / h, ages / matured if matured > 0.0 else math.nan
