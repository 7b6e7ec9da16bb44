"""The search for a mutant that would still invade a population that has stopped changing."""

import dataclasses
import math

import numpy as np

from growthdash.core.evolution import genotypes
from growthdash.core.evolution.genotypes import Indices
from growthdash.core.evolution.simulation import MUTATIONS, Scenario
from growthdash.core.population.run import Floats

_GRID_INTERVALS = 10
_VALLEY_SHARE = 0.06
_FEWEST_TRIED = 450


@dataclasses.dataclass(frozen=True, kw_only=True)
class Invader:
    """The commonest genotype of a rare family, and the family's `growth_rate` per day."""

    phi: float
    zeta: float
    growth_rate: float


def best_invader(resource: Floats, scenario: Scenario) -> Invader | None:
    """A mutant whose family would at least double under `resource`, which has a value a step.

    A population carries a load of unfit mutants, so a pure line of even its own best genotype would
    outgrow it. The candidates therefore mutate too.
    """
    places = _candidates(scenario)
    rate, animals = rare_growth(places, resource, scenario)
    if rate * scenario.step * len(resource) < math.log(2.0):
        return None
    phi, zeta = scenario.traits(places[animals.argmax()]).tolist()
    return Invader(phi=phi, zeta=zeta, growth_rate=rate)


def _candidates(scenario: Scenario) -> Indices:
    """Those that need least food at equilibrium, and a grid, as cycles may favour others."""
    below, above = scenario.room()
    cells = np.argwhere(np.ones(below + above + 1))
    spacing = np.maximum((below + above) // _GRID_INTERVALS, 1)
    tried = (cells % spacing == 0).all(axis=1)
    by_need = np.argsort(scenario.needs(cells - below), kind="stable")
    tried[by_need[: max(_FEWEST_TRIED, round(_VALLEY_SHARE * len(cells)))]] = True
    return cells[tried] - below


def rare_growth(places: Indices, resource: Floats, scenario: Scenario) -> tuple[float, Floats]:
    """How fast genotypes too rare to affect `resource` multiply per day, and their last densities.

    Mutants outside `places` are lost, so the rate errs low. It is a Hann window's mean, in which
    neither the start nor a part of a cycle counts, and −∞ if all die.
    """
    rows = {tuple(place): row for row, place in enumerate(places.tolist())}
    lost, mutants = len(places), places[:, np.newaxis] + MUTATIONS
    found = np.array([[rows.get(tuple(m), lost) for m in four] for four in mutants.tolist()])
    below, above = scenario.room()
    in_range = ((mutants >= -below) & (mutants <= above)).all(axis=-1)
    neighbours = np.where(in_range, found, np.arange(lost)[:, np.newaxis])
    # Lost mutants go to an extra genotype. It has no neighbours to gain from, so it stays empty.
    neighbours = np.vstack([neighbours, [lost] * len(MUTATIONS)])
    traits, densities = scenario.traits(np.vstack([places, places[0]])), np.append(np.ones(lost), 0)
    probability = scenario.mutation.mutation_probability
    c, cost = scenario.model.constants(), scenario.cost.constants()
    # The first round only sorts out the unfit, whose decline would hide the growth of the rest.
    for _ in range(2):
        factors = genotypes.multiply(
            densities, traits, neighbours, probability, resource, scenario.step, c, cost
        )
        if not factors.all():
            return -math.inf, np.zeros(lost)
    rate = np.average(np.log(factors), weights=np.hanning(len(factors))) / scenario.step
    return float(rate), densities[:lost]
