"""Compiled steps of many genotypes that share one resource and mutate into each other."""

import math

import numpy as np
from numpy.typing import NDArray

from growthdash.core.evolution.costs import CostConstants, genotype
from growthdash.core.population import rates, stepping
from growthdash.core.population.cohorts import DENSITY, LENGTH
from growthdash.core.population.model import Constants
from growthdash.core.population.run import Floats

Indices = NDArray[np.intp]

_STEPS_BETWEEN_LOOKS = 5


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
        for neighbour in neighbours[g]:
            gain += probability * (newborn[neighbour] - newborn[g])
        trains[g, DENSITY, 0] += gain
        change += gain * rates.ingestion_rate(1.0, trains[g, LENGTH, 0], c)
    return change


@rates.kernel
def _outgrown(trains: Floats, edge: Indices, ceiling: float) -> bool:
    """Whether a genotype on the `edge` has more than `ceiling` animals per ml."""
    largest = 0.0
    for g in edge:
        animals = 0.0
        for i in range(trains.shape[2]):
            animals += trains[g, DENSITY, i]
        largest = max(largest, animals)
    return largest > ceiling


@rates.kernel
def integrate(
    old: Floats,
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
    """Step the trains `old` from `resource[0]` and fill in the rest; return the trains and steps.

    Each genotype has a row of `traits` (ϕ, ζ) and a row of `neighbours`: the four genotypes that it
    mutates into, or itself in place of one that is absent. The steps end early when one of
    the genotypes `edge` exceeds the density `ceiling`. `old` is overwritten.
    """
    genotypes = [genotype(traits[g, 0], traits[g, 1], c, cost) for g in range(len(traits))]
    new, newborn = np.empty_like(old), np.empty(len(old))
    grazing = stepping.prepare(old, resource[0], genotypes)
    guess, trend = resource[0], 1.0
    for k in range(1, len(resource)):
        resource[k], grazing = stepping.step(
            old, new, resource[k - 1], grazing, guess, (K[k - 1], K[k]), math.nan, h, genotypes
        )
        guess, trend = stepping.extrapolate(resource[k - 1], resource[k], trend)
        grazing += _mutate(new, neighbours, probability, newborn, c)
        old, new = new, old
        if k % _STEPS_BETWEEN_LOOKS == 0 and _outgrown(old, edge, ceiling):
            return old, k
    return old, len(resource) - 1
