import math

import numpy as np
import pytest

from growthdash.core.evolution.costs import Cost
from growthdash.core.evolution.fitness import invasion_fitness, selection
from growthdash.core.evolution.invaders import best_invader, rare_growth
from growthdash.core.evolution.simulation import Mutation, Scenario, next_census, resident_attractor
from growthdash.core.population.model import Model
from growthdash.core.population.season import NO_SEASON, Season
from growthdash.core.population.simulation import simulate

FREE = Cost()
RESIDENT = np.array([[0, 0]])


def scenario(model, cost=FREE, *, probability=0.0, step=0.01):
    mutation = Mutation(mutation_probability=probability, mutation_step=step)
    return Scenario(model=model, cost=cost, mutation=mutation, season=NO_SEASON, threshold=0)


def left_by(model, season=NO_SEASON):
    return simulate(model, days=7000, step=1.0, season=season).resource[-2000:]


@pytest.mark.parametrize(
    ("model", "season"),
    [
        (Model(phi=0.5), NO_SEASON),
        (Model(phi=1), NO_SEASON),
        (Model(phi=0), NO_SEASON),
        (Model(phi=0.5, a_max=60.5), NO_SEASON),
        (Model(phi=0.5), Season(season_amplitude=0.6, season_period=1000)),
    ],
    ids=["steady", "cycling", "starving", "short steps", "seasonal"],
)
def test_a_resident_does_not_invade_itself(model, season):
    assert abs(rare_growth(RESIDENT, left_by(model, season), scenario(model))[0]) < 1e-4


@pytest.mark.parametrize("cost", [FREE, Cost(size=0.4), Cost(size=0.4, kind="maintenance")])
def test_at_equilibrium_the_rate_is_invasion_fitness_less_the_lost_mutants(cost):
    model, places = Model(phi=0.4, zeta=0.9), np.array([[0, 0], [1, 0], [0, 1]])
    case = scenario(model, cost, step=0.005)
    resident = selection(model, cost, phi=0.4, zeta=0.9)
    resource = np.full(2000, resident.resource)
    own, *mutants = (rare_growth(place[np.newaxis], resource, case)[0] for place in places)
    expected = invasion_fitness(model, cost, resident=(0.4, 0.9), mutant=case.traits(places[1:]).T)
    assert np.array(mutants) - own == pytest.approx(expected, rel=0.03)
    loaded = rare_growth(RESIDENT, resource, scenario(model, cost, probability=0.01))[0]
    assert loaded - own == pytest.approx(math.log(0.96) / resident.generation_time, rel=0.03)


def test_a_settled_population_with_its_mutants_does_not_invade_itself():
    case = scenario(Model(phi=0, zeta=0.5), Cost(size=0.4), probability=0.01, step=0.1)
    population, resource = resident_attractor(case)[0], []
    while population.steps < 5000:
        population, part = next_census(population, case)
        resource.extend(part)
    recent = np.array(resource[-2000:])
    assert abs(rare_growth(population.places, recent, case)[0]) < 1e-4
    assert best_invader(recent, case) is None


def test_a_line_that_starves_to_death_has_no_rate():
    famine = np.repeat([0.1, 1e-4, 0.1], 100)
    assert rare_growth(RESIDENT, famine, scenario(Model(phi=0.5)))[0] == -math.inf


def test_a_slight_excess_of_food_is_found_in_the_narrow_valley():
    """The ESS manifold leaves 0.03269; mutation and daily cohorts add some 0.3% to that."""
    case = scenario(Model(phi=0.47, zeta=0.33, kappa=0.9), probability=0.01)
    assert best_invader(np.full(2000, 1.003 * 0.03268996), case) is None
    invader = best_invader(np.full(2000, 1.02 * 0.03268996), case)
    length = (invader.phi * 0.18929854 + (1 - invader.phi) * invader.zeta) * 20 * 0.9
    assert length == pytest.approx(2.8787918, rel=0.03)
