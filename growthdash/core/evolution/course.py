"""The record of an evolving population, and the verdict on where it has got to."""

import dataclasses
import enum
import math
from collections.abc import Sequence

import numpy as np

from growthdash.core.evolution.invaders import Invader, best_invader
from growthdash.core.evolution.simulation import Population, Scenario
from growthdash.core.population.run import Floats

# Croll (2022) stops when the mean traits and the resource are constant to this precision.
PRECISION = 1e-6

_WINDOW_DAYS = 2000.0
_SPEEDING_UP = 1.25
_DWINDLING = 0.9
_NO_ANIMALS = 1e-100
_RAREST_SHOWN = 1e-6


@dataclasses.dataclass(frozen=True, kw_only=True)
class Course:
    """One value for each census. Means and standard deviations are over all living animals.

    The resource is given by its mean, minimum and maximum since the census before. `animals` is
    per ml, and `genotypes` counts those that are followed.
    """

    time: Floats
    phi: Floats
    zeta: Floats
    phi_sd: Floats
    zeta_sd: Floats
    resource: Floats
    resource_min: Floats
    resource_max: Floats
    animals: Floats
    genotypes: Floats


@dataclasses.dataclass(frozen=True, kw_only=True)
class Distribution:
    """The share of the animals with each pair of traits on day `time`, from one in a million."""

    time: float
    phi: Floats
    zeta: Floats
    shares: Floats


class Outcome(enum.StrEnum):
    """Where a run has got to."""

    CONVERGED = "converged"
    STALLED = "stalled"
    EVOLVING = "evolving"
    TOO_SHORT = "too_short"
    NO_MUTATION = "no_mutation"
    DWINDLING = "dwindling"
    EXTINCT = "extinct"
    NOT_VIABLE = "not_viable"


@dataclasses.dataclass(frozen=True, kw_only=True)
class Verdict:
    """`phi_rate` and `zeta_rate` are the mean traits' latest change per day, if it was measured.

    A stalled population has an `invader`.
    """

    outcome: Outcome
    phi_rate: float | None = None
    zeta_rate: float | None = None
    invader: Invader | None = None


def census(population: Population, resource: Floats, scenario: Scenario) -> Course:
    """A course of one census. An extinct population has no animals, and NaN for its traits."""
    animals = population.animals()
    mean = spread = np.full(2, math.nan)
    alive = animals.sum() > _NO_ANIMALS
    if alive:
        traits, shares = scenario.traits(population.places), animals / animals.sum()
        mean = shares @ traits
        spread = np.sqrt(shares @ (traits - mean) ** 2)
    values = {
        "time": population.steps * scenario.step,
        "phi": mean[0],
        "zeta": mean[1],
        "phi_sd": spread[0],
        "zeta_sd": spread[1],
        "resource": resource.mean(),
        "resource_min": resource.min(),
        "resource_max": resource.max(),
        "animals": animals.sum() * alive,
        "genotypes": len(animals),
    }
    return Course(**{key: np.array([value], dtype=float) for key, value in values.items()})


def joined(parts: Sequence[Course]) -> Course:
    """Consecutive courses as one."""
    keys = vars(parts[0])
    return Course(**{key: np.concatenate([getattr(part, key) for part in parts]) for key in keys})


def distribution(population: Population, scenario: Scenario) -> Distribution:
    """The trait distribution of a living population."""
    shares = population.animals() / population.animals().sum()
    shown = shares >= _RAREST_SHOWN
    phi, zeta = scenario.traits(population.places[shown]).T
    time = population.steps * scenario.step
    return Distribution(time=time, phi=phi, zeta=zeta, shares=shares[shown])


def judged_days(scenario: Scenario) -> float:
    """The days that `verdict` looks back over: three windows, of whole seasons if there are any."""
    period = scenario.season.season_period if scenario.season.forced else _WINDOW_DAYS
    return 3.0 * period * math.ceil(_WINDOW_DAYS / period)


def verdict(course: Course, resource: Floats, scenario: Scenario) -> Verdict:
    """Converged means that the mean traits and the resource change by less than `PRECISION` a day.

    They are averaged over windows first, so that cycles and seasons do not count as change. A
    population that has yet to build up variation is slow too, so its change must not be speeding
    up, and the precision tightens where mutation supplies less variance than that.

    A population that is still, but that a mutant could invade, has only stalled. The mutants are
    tried on `resource`, which is its value after each step of at least the last window.
    """
    if not course.animals[-1]:
        return Verdict(outcome=Outcome.NOT_VIABLE if len(course.time) == 1 else Outcome.EXTINCT)
    mutation, window = scenario.mutation, judged_days(scenario) / 3.0
    if mutation.mutation_probability == 0.0:
        return Verdict(outcome=Outcome.NO_MUTATION)
    if course.time[-1] < 3.0 * window:
        return Verdict(outcome=Outcome.TOO_SHORT)

    series = np.column_stack([course.phi, course.zeta, np.log([course.resource, course.animals]).T])
    ends = course.time[-1] - window * np.array([2.0, 1.0, 0.0])
    means = [_tapered_mean(course.time, series, end, window) for end in ends]
    earlier, latest = np.diff(means, axis=0) / window
    precision = min(PRECISION, mutation.mutation_probability * mutation.mutation_step**2)
    speed, earlier_speed = np.abs(latest[:2]).max(), np.abs(earlier[:2]).max()
    slow = speed < min(precision, max(_SPEEDING_UP * earlier_speed, 0.1 * precision))
    outcome = Outcome.CONVERGED if slow and abs(latest[2]) < PRECISION else Outcome.EVOLVING
    if max(earlier[3], latest[3]) * window < math.log(_DWINDLING):
        outcome = Outcome.DWINDLING
    invader = None
    if outcome is Outcome.CONVERGED:
        invader = best_invader(resource[-round(window / scenario.step) :], scenario)
    return Verdict(
        outcome=Outcome.STALLED if invader else outcome,
        phi_rate=float(latest[0]),
        zeta_rate=float(latest[1]),
        invader=invader,
    )


def _tapered_mean(time: Floats, series: Floats, end: float, window: float) -> Floats:
    """A Hann window's mean, in which a part of a cycle at either end has next to no weight."""
    weights = np.sin(np.pi * np.clip((end - time) / window, 0.0, 1.0)) ** 2
    return weights @ series / weights.sum()


def route_gap(course: Course, other: Course) -> float:
    """How far apart two mean-trait paths lie, whatever their pace, as far as both have got.

    It is the greatest distance from a point of one path to the other path, taken from whichever
    path gives the smaller, because the quicker one runs on beyond the slower.
    """
    paths = [np.column_stack([c.phi, c.zeta])[c.animals > 0.0] for c in (course, other)]
    return min(_furthest(*paths), _furthest(*paths[::-1]))


def _furthest(points: Floats, path: Floats) -> float:
    along = np.diff(path, axis=0, append=path[-1:])
    squares = np.maximum((along**2).sum(axis=1), 1e-300)
    furthest = 0.0
    for point in points[:: math.ceil(len(points) / 400)]:
        share = np.clip(((point - path) * along).sum(axis=1) / squares, 0.0, 1.0)
        distances = np.hypot(*(path + share[:, np.newaxis] * along - point).T)
        furthest = max(furthest, float(distances.min()))
    return furthest
