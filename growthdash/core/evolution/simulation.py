"""The eco-evolutionary Escalator Boxcar Train (Croll 2022, section 5.2).

Genotypes lie on a lattice of mutation steps through the resident. Each has its own train of daily
cohorts, and fixed shares of its offspring are mutants, so nothing is random.
"""

import dataclasses
import math
from typing import NamedTuple

import numpy as np

from growthdash.core.evolution import genotypes
from growthdash.core.evolution.costs import Cost, genotype
from growthdash.core.evolution.fitness import selection
from growthdash.core.evolution.genotypes import Indices
from growthdash.core.parameters import Validated, parameter
from growthdash.core.population.cohorts import DENSITY, LENGTH
from growthdash.core.population.equilibrium import equilibrium_of
from growthdash.core.population.model import Constants, Model
from growthdash.core.population.run import Floats
from growthdash.core.population.season import Season
from growthdash.core.population.simulation import equilibrium_state_of
from growthdash.errors import InputError

SETTLING_DAYS = 5000
CENSUS_STEPS = 50
MUTATIONS = np.array([[-1, 0], [1, 0], [0, -1], [0, 1]])

_DAY = 1.0
# Genotypes are pruned at each census, and as soon as one outgrows the threshold this many times.
_LEEWAY = 3.0
# The rarest of the fitter genotypes are the ancestors of the later population, so dropping them
# slows evolution. They are followed to this power of the threshold.
_FITTER_POWER = 4
_MOST_COHORTS = 6000 * 70


@dataclasses.dataclass(frozen=True, kw_only=True)
class Mutation(Validated):
    """How genotypes arise. The defaults are those of Croll (2022, Table 5.2)."""

    mutation_probability: float = parameter(
        0.01,
        symbol="p_m",
        name="mutation probability",
        unit="",
        low=0.0,
        high=0.2,
        meaning="The share of offspring with each of four mutations: ϕ or ζ, up or down.",
    )
    mutation_step: float = parameter(
        0.01,
        symbol="d_m",
        name="mutation step",
        unit="",
        low=0.005,
        high=0.1,
        meaning="How far one mutation moves a trait.",
        logarithmic=True,
    )


@dataclasses.dataclass(frozen=True, kw_only=True)
class Scenario:
    """Everything that decides the course of evolution. The traits of `model` are the resident's.

    A genotype with less than the share `threshold` of the animals is followed only as the mutant
    of one with more. One that needs less food than the average animal has a far lower threshold.
    At 0 nothing is pruned.
    """

    model: Model
    cost: Cost
    mutation: Mutation
    season: Season
    threshold: float

    @property
    def step(self) -> float:
        """One day, shortened if need be to divide the maximum age."""
        return self.model.a_max / math.ceil(self.model.a_max / _DAY - 1e-9)

    def resident(self) -> Constants:
        """The constants of the genotype that the population starts from."""
        model = self.model
        return genotype(model.phi, model.zeta, model.constants(), self.cost.constants())

    def room(self) -> Indices:
        """How many mutation steps fit below the resident's (ϕ, ζ), and how many above."""
        resident = np.array([self.model.phi, self.model.zeta])
        steps = np.array([resident, 1.0 - resident]) / self.mutation.mutation_step
        return np.floor(steps + 1e-9).astype(np.intp)

    def traits(self, places: Indices) -> Floats:
        """(ϕ, ζ) of genotypes that are `places` mutation steps from the resident."""
        resident = np.array([self.model.phi, self.model.zeta])
        return np.clip(resident + self.mutation.mutation_step * places, 0.0, 1.0)

    def needs(self, places: Indices) -> Floats:
        """The feeding levels at which those genotypes replace themselves; 1 if none is enough."""
        phi, zeta = self.traits(places).T
        needed = selection(self.model, self.cost, phi=phi, zeta=zeta).feeding_level
        return np.nan_to_num(needed, nan=1.0)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Population:
    """The resource and the genotypes, `steps` after mutation began.

    Each genotype has a row of `places` (mutation steps in ϕ and ζ from the resident), and of its
    cohorts' `lengths` (mm) and `densities` (per ml). `needs` are those of `Scenario.needs`.
    """

    steps: int
    resource: float
    places: Indices
    needs: Floats
    lengths: Floats
    densities: Floats

    def animals(self) -> Floats:
        """Each genotype's density, summed in one order however the cohorts lie in memory."""
        return np.asfortranarray(self.densities).sum(axis=1)


def resident_attractor(scenario: Scenario) -> tuple[Population, Floats]:
    """The resident alone, `SETTLING_DAYS` after a disturbed equilibrium, and the last resource.

    It has no animals if even the richest season is too poor for it, however slow its decline.
    """
    resident = scenario.resident()
    viable = equilibrium_of(resident._replace(K=scenario.season.richest(resident.K))).persists
    state = equilibrium_state_of(resident, 0.5 if viable else 1.0, _DAY)
    steps = round(SETTLING_DAYS / scenario.step)
    places = np.zeros((1, 2), dtype=np.intp)
    start = Population(
        steps=-steps,
        resource=state.resource,
        places=places,
        needs=scenario.needs(places),
        lengths=state.lengths[np.newaxis],
        densities=state.densities[np.newaxis],
    )
    alone = _Lineup(np.zeros((1, 4), dtype=np.intp), np.zeros(0, dtype=np.intp), math.inf)
    population, resource = _integrate(start, alone, steps, scenario)
    return population, resource[-CENSUS_STEPS:]


def next_census(population: Population, scenario: Scenario) -> tuple[Population, Floats]:
    """Let a population feed, breed and mutate for `CENSUS_STEPS` steps of about a day.

    Each genotype follows the population model on the shared resource (Croll 2022, Table 5.1 and
    eq. 5.1). Of its offspring, the share p_m has each of the four mutations ϕ ± d_m and ζ ± d_m,
    and the other 1 − 4 p_m are like their parent.

    Args:
        population: Where to go on from; at first, the result of `resident_attractor`.
        scenario: The model, the cost of plasticity and how genotypes arise.

    Returns:
        The later population, and the resource (10⁶ cells/ml) after each step.

    Example:
        A resident that grows too fast for its food evolves a higher ϕ and a lower ζ.

        >>> scenario = Scenario(
        ...     model=Model(phi=0.4, zeta=0.9),
        ...     cost=Cost(),
        ...     mutation=Mutation(mutation_step=0.05),
        ...     season=Season(),
        ...     threshold=1e-4,
        ... )
        >>> population, _ = resident_attractor(scenario)
        >>> for _ in range(20):
        ...     population, _ = next_census(population, scenario)
        >>> traits = scenario.traits(population.places)
        >>> phi, zeta = np.average(traits, weights=population.animals(), axis=0)
        >>> print(f"{phi:.2f} {zeta:.2f}")
        0.49 0.84
    """
    end, resource = population.steps + CENSUS_STEPS, []
    while population.steps < end:
        population, part = _integrate(
            *_pruned(population, scenario), end - population.steps, scenario
        )
        resource.append(part)
    return population, np.concatenate(resource)


class _Lineup(NamedTuple):
    """Who mutates into whom. It holds until a genotype on the `edge`, some of whose mutants are
    not followed, exceeds the density `ceiling`."""

    neighbours: Indices
    edge: Indices
    ceiling: float


def _integrate(
    population: Population, lineup: _Lineup, steps: int, scenario: Scenario
) -> tuple[Population, Floats]:
    count, cohorts = population.lengths.shape
    stacks = np.empty((2, cohorts, 3, count))
    trains = stacks[0].T
    trains[:, LENGTH], trains[:, DENSITY] = population.lengths, population.densities
    resource = np.full(steps + 1, population.resource)
    time = scenario.step * (population.steps + np.arange(steps + 1.0))
    trains, taken = genotypes.integrate(
        stacks,
        scenario.traits(population.places),
        lineup.neighbours,
        scenario.mutation.mutation_probability,
        lineup.edge,
        lineup.ceiling,
        resource,
        scenario.season.capacity(scenario.model.K, time),
        scenario.step,
        scenario.model.constants(),
        scenario.cost.constants(),
    )
    later = Population(
        steps=population.steps + taken,
        resource=float(resource[taken]),
        places=population.places,
        needs=population.needs,
        lengths=np.asfortranarray(trains[:, LENGTH]),
        densities=np.asfortranarray(trains[:, DENSITY]),
    )
    return later, resource[1 : taken + 1]


def _pruned(population: Population, scenario: Scenario) -> tuple[Population, _Lineup]:
    """The genotypes above the pruning threshold and all their mutants.

    The commonest comes first and the others by their greatest length, which suits the kernel. A
    mutant that is out of range, or not followed, keeps the traits of its parent.
    """
    mutation = scenario.mutation
    below, above = scenario.room()
    # The lattice has a border of empty cells, so that every genotype has four neighbours in it.
    origin, allowed = below + 1, np.zeros(below + above + 3, dtype=bool)
    allowed[1:-1, 1:-1] = True
    cells = population.places + origin
    animals = population.animals()
    threshold = scenario.threshold * animals.sum()
    fitter = population.needs * animals.sum() < population.needs @ animals
    fitter_threshold = scenario.threshold**_FITTER_POWER * animals.sum()
    common = cells[animals >= np.where(fitter, fitter_threshold, threshold)]
    followed = np.zeros_like(allowed)
    followed[*common.T] = True
    if mutation.mutation_probability > 0.0 and animals.any():
        followed[*(common[:, np.newaxis] + MUTATIONS).T] = True
        followed &= allowed

    row = np.full(allowed.shape, -1)
    row[*cells.T] = np.arange(len(cells))
    rank = np.append(population.lengths[:, -1], 0.0)
    rank[animals.argmax()] = -1.0
    order = np.flatnonzero(followed)[np.argsort(rank[row[followed]], kind="stable")]
    kept = np.column_stack(np.unravel_index(order, followed.shape))
    if len(kept) * population.lengths.shape[1] > _MOST_COHORTS:
        raise InputError(
            f"The population has spread over {len(kept):,} genotypes, too many to follow. "
            "Raise the mutation step, or lower the pruning depth or the mutation probability."
        )
    before = row[*kept.T]
    # Gathering along the last axis keeps the order in memory that the kernel uses.
    lengths, densities = (a.T.take(before, 1).T for a in (population.lengths, population.densities))
    lengths[before < 0], densities[before < 0] = scenario.model.l_birth, 0.0
    needs = population.needs[before]
    needs[before < 0] = scenario.needs(kept[before < 0] - origin)

    own = np.arange(len(kept))
    row[:] = -1
    row[*kept.T] = own
    mutants = tuple((kept[:, np.newaxis] + MUTATIONS).T)
    absent = row[mutants] < 0
    lineup = _Lineup(
        neighbours=np.ascontiguousarray(np.where(absent, own, row[mutants]).T),
        edge=np.flatnonzero((absent & allowed[mutants]).any(axis=0)),
        ceiling=_LEEWAY * threshold if mutation.mutation_probability > 0.0 else math.inf,
    )
    pruned = dataclasses.replace(
        population, places=kept - origin, needs=needs, lengths=lengths, densities=densities
    )
    return pruned, lineup
