"""Compiled steps of many genotypes that share one resource and mutate into each other."""

import math

import numpy as np
from numpy.typing import NDArray

from growthdash.core.evolution.costs import CostConstants, genotype
from growthdash.core.population import abreast, rates, stepping
from growthdash.core.population.cohorts import DENSITY, LENGTH, STARVATION
from growthdash.core.population.model import Constants
from growthdash.core.population.run import Floats

Indices = NDArray[np.intp]

_STEPS_BETWEEN_LOOKS = 5
_RESCALE_BEYOND = 1e20


@rates.kernel
def _mutate(
    trains: Floats, neighbours: Indices, probability: float, newborn: Floats, c: Constants
) -> float:
    """Give each neighbour its share of a genotype's newborn, and return the change in grazing."""
    for g in range(len(trains)):
        newborn[g] = trains[g, DENSITY, 0]
    change = 0.0
    for g in range(len(trains)):
        # Neighbours are mutual, so a genotype gains from exactly those that it loses to.
        gain = 0.0
        for k in range(neighbours.shape[1]):
            gain += probability * (newborn[neighbours[g, k]] - newborn[g])
        trains[g, DENSITY, 0] += gain
        change += gain * rates.ingestion_rate(1.0, trains[g, LENGTH, 0], c)
    return change


@rates.kernel
def _animals(trains: Floats) -> Floats:
    """Each genotype's density."""
    animals = np.zeros(len(trains))
    for i in range(trains.shape[2]):
        for g in range(len(trains)):
            animals[g] += trains[g, DENSITY, i]
    return animals


@rates.kernel
def _outgrown(trains: Floats, edge: Indices, ceiling: float) -> bool:
    """Whether a genotype on the `edge` has more than `ceiling` animals per ml."""
    animals, largest = _animals(trains), 0.0
    for g in edge:
        largest = max(largest, animals[g])
    return largest > ceiling


@rates.kernel
def integrate(
    stacks: Floats,
    traits: Floats,
    neighbours: Indices,
    probability: float,
    edge: Indices,
    ceiling: float,
    resource: Floats,
    K: Floats,
    h: float,
    c: Constants,
    cost: CostConstants,
) -> tuple[Floats, int]:
    """Step trains from `resource[0]` and fill in the rest; return the last trains and the steps.

    Each genotype has a row of `traits` (ϕ, ζ) and a row of `neighbours`: the four genotypes that it
    mutates into, or itself in place of one that is absent. The steps end early when one of
    the genotypes `edge` exceeds the density `ceiling`.

    `stacks` holds the trains and room for the next, and is overwritten. They are transposed, so
    that numba knows their order in memory even if there is only one genotype.
    """
    genotypes = [genotype(traits[g, 0], traits[g, 1], c, cost) for g in range(len(traits))]
    old, new = stacks[0].T, stacks[1].T
    new[:, STARVATION] = 0.0
    terms, newborn = abreast.table(genotypes, h), np.empty(len(old))
    grazing = stepping.prepare(old, resource[0], genotypes)
    guess, trend = resource[0], 1.0
    for k in range(1, len(resource)):
        supply = (K[k - 1], K[k])
        resource[k], grazing = stepping.step(
            old, new, resource[k - 1], grazing, guess, supply, math.nan, h, genotypes, terms
        )
        guess, trend = stepping.extrapolate(resource[k - 1], resource[k], trend)
        grazing += _mutate(new, neighbours, probability, newborn, c)
        old, new = new, old
        if k % _STEPS_BETWEEN_LOOKS == 0 and _outgrown(old, edge, ceiling):
            return old, k
    return old, len(resource) - 1


@rates.kernel
def multiply(
    densities: Floats,
    traits: Floats,
    neighbours: Indices,
    probability: float,
    resource: Floats,
    h: float,
    c: Constants,
    cost: CostConstants,
) -> Floats:
    """The factor by which each step multiplies the grazing of genotypes in a given `resource`.

    They start at the length of birth, in the proportions `densities`, which receives their last.
    """
    genotypes = [genotype(traits[g, 0], traits[g, 1], c, cost) for g in range(len(traits))]
    stacks = np.zeros((2, round(c.a_max / h), 3, len(traits)))
    old, new, terms = stacks[0].T, stacks[1].T, abreast.table(genotypes, h)
    factors, newborn = np.zeros(len(resource) - 1), np.empty(len(old))
    for g in range(len(old)):
        old[g, LENGTH], old[g, DENSITY] = c.l_birth, densities[g]
    before = stepping.prepare(old, resource[0], genotypes)
    for k in range(len(factors)):
        f_end = rates.feeding_level(resource[k + 1], c)
        f_mean = 0.5 * (rates.feeding_level(resource[k], c) + f_end)
        grazing = abreast.advance(old, new, (f_mean, f_end, f_mean), h, genotypes, terms)
        if grazing == 0.0:
            break
        grazing += _mutate(new, neighbours, probability, newborn, c)
        factors[k], before = grazing / before, grazing
        if not 1.0 / _RESCALE_BEYOND < grazing < _RESCALE_BEYOND:
            for i in range(new.shape[2]):
                for g in range(len(new)):
                    new[g, DENSITY, i] /= grazing
            before = 1.0
        old, new = new, old
    for g, animals in enumerate(_animals(old)):
        densities[g] = animals
    return factors
