"""Step the resource and the cohorts together, implicitly.

Two things make the system stiff: grazing at a large K, and starvation mortality, which grows
without bound and so pins the resource to the starvation boundary. Each step therefore solves for
the resource density that is consistent with the cohorts that it leaves alive.
"""

import math

from growthdash.core.population import rates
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
def _explicit_part(resource: float, grazing: float, h: float, c: Constants) -> tuple[float, float]:
    """The resource after the explicit part of a step, and the days left for the implicit part.

    The split is fitted to the resource's loss rate: half and half when that is slow, nearly all
    implicit when it is fast. The result is never negative.
    """
    loss_rate = c.nu + grazing / (c.R_h + resource)
    explicit = 1.0 / loss_rate - h / math.expm1(loss_rate * h)
    return resource + explicit * (c.nu * c.K - loss_rate * resource), h - explicit


@rates.kernel
def _implicit_part(resource: float, grazing: float, days: float, c: Constants) -> float:
    """The positive root of R = resource + days × (ν (K − R) − grazing × f(R)), a quadratic."""
    a = 1.0 + days * c.nu
    supplied = resource + days * c.nu * c.K
    b = a * c.R_h + days * grazing - supplied
    root = math.sqrt(b * b + 4.0 * a * supplied * c.R_h)
    return 2.0 * supplied * c.R_h / (b + root) if b > 0.0 else (root - b) / (2.0 * a)


@rates.kernel
def _step(
    old: Floats,
    new: Floats,
    resource: float,
    grazing: float,
    guess: float,
    fixed_f: float,
    h: float,
    c: Constants,
) -> tuple[float, float]:
    """Fill `new` with the next train; return the next resource density and grazing."""
    f_start = rates.feeding_level(resource, c)
    halfway, days = _explicit_part(resource, grazing, h, c)
    end, grazing = _solve(old, new, halfway, days, guess, f_start, fixed_f, h, c)
    rebounds = halfway < resource and end > halfway
    if rebounds and new[STARVATION, -1] == math.inf:
        # Deaths can only stop the resource's fall. Undoing an explicit fall would kill too many.
        return _solve(old, new, resource, h, end, f_start, fixed_f, h, c)
    return end, grazing


@rates.kernel
def _solve(
    old: Floats,
    new: Floats,
    halfway: float,
    days: float,
    guess: float,
    f_start: float,
    fixed_f: float,
    h: float,
    c: Constants,
) -> tuple[float, float]:
    """Search for the resource density that the `days` of implicit change from `halfway` end in."""
    low, high = 0.0, _implicit_part(halfway, 0.0, days, c)
    trial, tolerance = min(guess, high), _TOLERANCE * h * h
    previous = previous_excess = 0.0
    for attempt in range(_MOST_PASSES):
        f_end = rates.feeding_level(trial, c)
        f_mean = 0.5 * (f_start + f_end)
        f_births = f_mean if math.isnan(fixed_f) else fixed_f
        grazing = advance(old, new, f_mean, f_end, f_births, h, c)
        outcome = _implicit_part(halfway, grazing, days, c)
        excess = outcome - trial
        if abs(excess) <= tolerance * trial:
            break
        if excess > 0.0:
            low = trial
        else:
            high = trial
        if high - low <= 0.01 * tolerance * high:
            if excess < 0.0:
                supply = halfway - trial + days * c.nu * (c.K - trial)
                return trial, _cull(new, grazing, max(supply, 0.0) / (days * f_end), c)
            trial = high
            continue
        proposal = outcome
        if attempt > 0:
            proposal = trial - excess * (trial - previous) / (excess - previous_excess)
        previous, previous_excess = trial, excess
        trial = proposal if low < proposal < high and attempt < _SECANT_STEPS else (low + high) / 2
    return outcome, grazing


@rates.kernel
def _cull(train: Floats, grazing: float, sustainable: float, c: Constants) -> float:
    """Remove the longest animals until grazing is `sustainable`, and return the grazing left.

    On the boundary of severe starvation survival jumps from all to none, so no resource density
    balances a step. There the longest starve first, until the resource stops falling.
    """
    for i in range(train.shape[1] - 1, -1, -1):
        appetite = rates.ingestion_rate(1.0, train[LENGTH, i], c)
        starved = min(train[DENSITY, i], max(grazing - sustainable, 0.0) / appetite)
        train[DENSITY, i] -= starved
        grazing -= starved * appetite
    return max(grazing, 0.0)


@rates.kernel
def integrate(
    old: Floats,
    new: Floats,
    resource: float,
    series: Floats,
    fixed_f: float,
    h: float,
    c: Constants,
) -> None:
    """Record the train `old` in the first column of `series`, and one more step in each other.

    The two trains swap roles at each step, so an odd number of steps ends in `new`. Fecundity
    follows the feeding level `fixed_f` unless that is NaN.
    """
    grazing = 0.0
    f = rates.feeding_level(resource, c)
    for i in range(old.shape[1]):
        old[STARVATION, i] = rates.starvation_mortality(f, old[LENGTH, i], c)
        if old[STARVATION, i] == math.inf:
            old[DENSITY, i] = 0.0
        grazing += old[DENSITY, i] * rates.ingestion_rate(1.0, old[LENGTH, i], c)
    series[MATURATION_RATE, 0], series[AGE_AT_MATURITY, 0] = 0.0, math.nan
    guess, trend = resource, 1.0
    for k in range(series.shape[1]):
        if k > 0:
            before = resource
            resource, grazing = _step(old, new, resource, grazing, guess, fixed_f, h, c)
            # Quadratic extrapolation of log R usually lands within the tolerance.
            ratio = resource / before
            guess, trend = resource * ratio * ratio / trend, ratio
            series[MATURATION_RATE, k], series[AGE_AT_MATURITY, k] = maturation(old, new, h, c)
            old, new = new, old
        f = rates.feeding_level(resource, c)
        f_births = f if math.isnan(fixed_f) else fixed_f
        series[RESOURCE, k] = resource
        series[JUVENILES, k], series[ADULTS, k], series[BIRTH_RATE, k] = census(old, f_births, c)
        series[GROWTH, k] = rates.growth_investment(f, c.l_birth, c)
        series[REPRODUCTION, k] = rates.reproduction_investment(f_births, c)
