"""Age at first spawning, and the probabilistic maturation reaction norm that follows from it."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

FEWEST_FISH = 30
PROBABILITIES = (0.25, 0.5, 0.75)
_FEWEST_OF_EACH = 3
_STRAGGLERS = 0.1


@dataclass(frozen=True, eq=False)
class ReactionNorm:
    """`sizes` has a row for each of `PROBABILITIES` of spawning for the first time at `ages`.

    It is NaN at an age where that chance does not clearly rise with length, or where the length
    lies far from those of the fish.
    """

    ages: np.ndarray
    sizes: np.ndarray

    @property
    def midpoints(self) -> np.ndarray:
        return self.sizes[PROBABILITIES.index(0.5)]


def age_at_first_spawning(t_mat: np.ndarray, preparation: float = 1 / 3) -> np.ndarray:
    """The first birthday that leaves `preparation` years to build gonads after t_mat (years).

    It is ⌈t_mat + preparation⌉. Mollet et al. (2010) take four months for plaice.

    >>> age_at_first_spawning(np.array([3.5, 3.8])).tolist()
    [4.0, 5.0]
    """
    return np.maximum(np.ceil(t_mat + preparation - 1e-9), 1)


def reaction_norm(ages: np.ndarray, lengths: np.ndarray, spawns: np.ndarray) -> ReactionNorm:
    """The lengths at which a fish of each age has a given chance p of its first spawning.

    logit p = β₀ + β₁·age + β₂·length + β₃·age·length (Mollet et al. 2010, eq. 14, for one cohort or
    group). There is a record for each fish at each age up to its first spawning, at which `spawns`
    is true. `ages` are in years, and the result has the unit of `lengths`.

    >>> lengths = np.linspace(20, 40, 400)
    >>> spawns = np.random.RandomState(1).random(400) < expit(lengths - 30)
    >>> reaction_norm(np.full(400, 4.0), lengths, spawns).midpoints.round().tolist()
    [30.0]
    """
    # The last few fish to mature are mostly misfits, and far out in age they would tilt the line.
    every_age, counts = np.unique(ages, return_counts=True)
    usual = ages <= every_age[counts >= _STRAGGLERS * counts.max()].max()
    ages, lengths, spawns = ages[usual], lengths[usual], spawns[usual]
    every_age, place = np.unique(ages, return_inverse=True)
    spawners, waiting = np.bincount(place, spawns), np.bincount(place, ~spawns)
    telling = every_age[np.minimum(spawners, waiting) >= _FEWEST_OF_EACH]
    isolines = np.full((len(PROBABILITIES), len(telling)), np.nan)
    if counts.max() < FEWEST_FISH or not len(telling) or not lengths.std():
        return ReactionNorm(telling, isolines)
    centre, spread, middle = lengths.mean(), lengths.std(), telling.mean()
    time, size = ages - middle, (lengths - centre) / spread
    design = np.column_stack([np.ones(len(ages)), time, size, time * size])
    beta, covariance = _logistic_regression(design, spawns)
    for i, age in enumerate(telling):
        by_age = np.array([1, age - middle])
        slope, variance = by_age @ beta[2:], by_age @ covariance[2:, 2:] @ by_age
        if slope > 2 * np.sqrt(variance):
            line = centre + spread * (logit(PROBABILITIES) - by_age @ beta[:2]) / slope
            seen = lengths[ages == age]
            near = (line > seen.min() / 1.25) & (line < seen.max() * 1.25)
            isolines[near, i] = line[near]
    return ReactionNorm(telling, isolines)


def _logistic_regression(design: np.ndarray, outcome: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Newton's method. A faint ridge keeps the slope finite where length decides every case."""
    ridge = 1e-3
    beta = np.zeros(design.shape[1])

    def cost(candidate: np.ndarray) -> float:
        odds = design @ candidate
        return np.logaddexp(0, odds).sum() - odds @ outcome + ridge / 2 * candidate @ candidate

    for _ in range(100):
        chance = expit(design @ beta)
        information = (design.T * (chance * (1 - chance))) @ design + ridge * np.eye(len(beta))
        step = np.linalg.solve(information, design.T @ (outcome - chance) - ridge * beta)
        while np.abs(step).max() > 1e-7 and cost(beta + step) > cost(beta):
            step /= 2
        beta += step
        if np.abs(step).max() <= 1e-7:
            break
    return beta, np.linalg.inv(information)
