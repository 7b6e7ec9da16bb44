"""Step the resource and the cohorts together, implicitly.

Two things make the system stiff: grazing at a large K, and starvation mortality, which grows
without bound and so pins the resource to the starvation boundary. Each step therefore solves for
the resource density that is consistent with the cohorts that it leaves alive.

Several genotypes can share the resource. `trains` stacks one train for each, and `genotypes`
holds their constants, which agree on everything that concerns the resource.
"""

import math
from collections.abc import Sequence

import numpy as np

from growthdash.core.population import abreast, rates
from growthdash.core.population.cohorts import (
    DENSITY,
    LENGTH,
    STARVATION,
    advance,
    census,
    maturation,
)
from growthdash.core.population.model import Constants
from growthdash.core.population.run import Floats

# The rows of the array that `integrate` fills.
SERIES = 8
RESOURCE, JUVENILES, ADULTS, BIRTH_RATE, GROWTH, REPRODUCTION, MATURATION_RATE, AGE_AT_MATURITY = (
    range(SERIES)
)

# The relative mismatch accepted in a step of one day. It shrinks with the square of the step.
_TOLERANCE = 4e-5
# After this many secant steps only bisection is used, which bounds the work in a step.
_SECANT_STEPS = 12
_MOST_PASSES = 60


@rates.kernel
def _explicit_part(
    resource: float, grazing: float, K: float, h: float, c: Constants
) -> tuple[float, float]:
    """The resource after the explicit part of a step, and the days left for the implicit part.

    The split is fitted to the resource's loss rate: half and half when that is slow, nearly all
    implicit when it is fast. The result is never negative.
    """
    loss_rate = c.nu + grazing / (c.R_h + resource)
    explicit = 1.0 / loss_rate - h / math.expm1(loss_rate * h)
    return resource + explicit * (c.nu * K - loss_rate * resource), h - explicit


@rates.kernel
def _implicit_part(resource: float, grazing: float, K: float, days: float, c: Constants) -> float:
    """The positive root of R = resource + days × (ν (K − R) − grazing × f(R)), a quadratic."""
    a = 1.0 + days * c.nu
    supplied = resource + days * c.nu * K
    b = a * c.R_h + days * grazing - supplied
    root = math.sqrt(b * b + 4.0 * a * supplied * c.R_h)
    return 2.0 * supplied * c.R_h / (b + root) if b > 0.0 else (root - b) / (2.0 * a)


@rates.kernel
def prepare(trains: Floats, resource: float, genotypes: Sequence[Constants]) -> float:
    """Fill in starvation mortality, remove whom it kills at once, and return the grazing."""
    grazing = 0.0
    for g, c in enumerate(genotypes):
        f = rates.feeding_level(resource, c)
        for i in range(trains.shape[2]):
            trains[g, STARVATION, i] = rates.starvation_mortality(f, trains[g, LENGTH, i], c)
            if trains[g, STARVATION, i] == math.inf:
                trains[g, DENSITY, i] = 0.0
            grazing += trains[g, DENSITY, i] * rates.ingestion_rate(1.0, trains[g, LENGTH, i], c)
    return grazing


@rates.kernel
def extrapolate(before: float, resource: float, trend: float) -> tuple[float, float]:
    """A guess of the next resource density, and the next `trend`, which starts as 1.

    Quadratic extrapolation of log R usually lands within the tolerance.
    """
    ratio = resource / before
    return resource * ratio * ratio / trend, ratio


@rates._inlined
def step(
    old: Floats,
    new: Floats,
    resource: float,
    grazing: float,
    guess: float,
    K: tuple[float, float],
    fixed_f: float,
    h: float,
    genotypes: Sequence[Constants],
    terms: Floats | None,
) -> tuple[float, float]:
    """Fill `new` with the next trains; return the next resource density and grazing.

    `K` holds the maximum resource density at the start and at the end of the step. The first
    genotype must be the commonest, since its oldest cohort stands for all in severe starvation.
    `terms` is their `abreast.table`, or None for a single genotype.
    """
    c = genotypes[0]
    f_start = rates.feeding_level(resource, c)
    halfway, days = _explicit_part(resource, grazing, K[0], h, c)
    while True:
        end, grazing = _solve(
            old, new, halfway, days, guess, K[1], f_start, fixed_f, h, genotypes, terms
        )
        rebounds = halfway < resource and end > halfway
        if not (rebounds and new[0, STARVATION, -1] == math.inf):
            return end, grazing
        # Deaths can only stop the resource's fall. Undoing an explicit fall would kill too many.
        halfway, days, guess = resource, h, end


@rates._inlined
def _solve(
    old: Floats,
    new: Floats,
    halfway: float,
    days: float,
    guess: float,
    K: float,
    f_start: float,
    fixed_f: float,
    h: float,
    genotypes: Sequence[Constants],
    terms: Floats | None,
) -> tuple[float, float]:
    """Search for the resource density that the `days` of implicit change from `halfway` end in."""
    c = genotypes[0]
    low, high = 0.0, _implicit_part(halfway, 0.0, K, days, c)
    trial, tolerance = min(guess, high), _TOLERANCE * h * h
    previous = previous_excess = 0.0
    for attempt in range(_MOST_PASSES):
        f_end = rates.feeding_level(trial, c)
        f_mean = 0.5 * (f_start + f_end)
        f_births = f_mean if math.isnan(fixed_f) else fixed_f
        feeding = (f_mean, f_end, f_births)
        if terms is None:
            grazing = advance(old[0], new[0], feeding, h, c)
        else:
            grazing = abreast.advance(old, new, feeding, h, genotypes, terms)
        outcome = _implicit_part(halfway, grazing, K, days, c)
        excess = outcome - trial
        if abs(excess) <= tolerance * trial:
            break
        if excess > 0.0:
            low = trial
        else:
            high = trial
        if high - low <= 0.01 * tolerance * high:
            if excess < 0.0:
                supply = halfway - trial + days * c.nu * (K - trial)
                return trial, _cull(new, grazing, max(supply, 0.0) / (days * f_end), genotypes)
            trial = high
            continue
        proposal = outcome
        if attempt > 0:
            proposal = trial - excess * (trial - previous) / (excess - previous_excess)
        previous, previous_excess = trial, excess
        trial = proposal if low < proposal < high and attempt < _SECANT_STEPS else (low + high) / 2
    return outcome, grazing


@rates._counted
def _cull(
    trains: Floats, grazing: float, sustainable: float, genotypes: Sequence[Constants]
) -> float:
    """Remove the longest animals until grazing is `sustainable`, and return the grazing left.

    On the boundary of severe starvation survival jumps from all to none, so no resource density
    balances a step. There the longest starve first, until the resource stops falling. Genotypes
    are ranked by the feeding level that their length needs, and equals lose equal shares.
    """
    longest = np.full(len(genotypes), trains.shape[2] - 1)
    needs = np.empty(len(genotypes))
    while grazing > sustainable:
        greatest = 0.0
        for g, c in enumerate(genotypes):
            while longest[g] >= 0 and trains[g, DENSITY, longest[g]] == 0.0:
                longest[g] -= 1
            needs[g] = trains[g, LENGTH, longest[g]] / c.l_max if longest[g] >= 0 else 0.0
            greatest = max(greatest, needs[g])
        if greatest == 0.0:
            return 0.0
        eaten = 0.0
        for g, c in enumerate(genotypes):
            if needs[g] == greatest:
                appetite = rates.ingestion_rate(1.0, trains[g, LENGTH, longest[g]], c)
                eaten += trains[g, DENSITY, longest[g]] * appetite
        share = min((grazing - sustainable) / eaten, 1.0)
        for g in range(len(genotypes)):
            if needs[g] == greatest:
                trains[g, DENSITY, longest[g]] *= 1.0 - share
        grazing = sustainable if share < 1.0 else grazing - eaten
    return grazing


@rates._uncounted
def integrate(
    old: Floats,
    new: Floats,
    resource: float,
    series: Floats,
    K: Floats,
    fixed_f: float,
    h: float,
    c: Constants,
) -> None:
    """Record the train `old` in the first column of `series`, and one more step in each other.

    `old` and `new` are stacks of one train. They swap roles at each step, so an odd number of
    steps ends in `new`. `K` has a value for each column. Fecundity follows the feeding level
    `fixed_f` unless that is NaN.
    """
    genotypes, train, spare = (c,), old[0], new[0]
    grazing = prepare(old, resource, genotypes)
    series[MATURATION_RATE, 0], series[AGE_AT_MATURITY, 0] = 0.0, math.nan
    guess, trend = resource, 1.0
    for k in range(series.shape[1]):
        if k > 0:
            before = resource
            resource, grazing = step(
                old, new, resource, grazing, guess, (K[k - 1], K[k]), fixed_f, h, genotypes, None
            )
            guess, trend = extrapolate(before, resource, trend)
            series[MATURATION_RATE, k], series[AGE_AT_MATURITY, k] = maturation(train, spare, h, c)
            old, new, train, spare = new, old, spare, train
        f = rates.feeding_level(resource, c)
        f_births = f if math.isnan(fixed_f) else fixed_f
        series[RESOURCE, k] = resource
        series[JUVENILES, k], series[ADULTS, k], series[BIRTH_RATE, k] = census(train, f_births, c)
        series[GROWTH, k] = rates.growth_investment(f, c.l_birth, c)
        series[REPRODUCTION, k] = rates.reproduction_investment(f_births, c)
