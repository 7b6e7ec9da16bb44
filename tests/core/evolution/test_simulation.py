import dataclasses

import numpy as np
import pytest
from numba.typed import List
from scipy.optimize import brentq

from growthdash.core.evolution.costs import Cost
from growthdash.core.evolution.course import census, joined, route_gap
from growthdash.core.evolution.fitness import invasion_fitness, selection
from growthdash.core.evolution.simulation import (
    SETTLING_DAYS,
    Mutation,
    Population,
    Scenario,
    next_census,
    resident_attractor,
)
from growthdash.core.population.cohorts import DENSITY, LENGTH
from growthdash.core.population.equilibrium import equilibrium
from growthdash.core.population.model import Model
from growthdash.core.population.run import State
from growthdash.core.population.season import NO_SEASON, Season
from growthdash.core.population.simulation import simulate
from growthdash.core.population.stepping import _cull
from growthdash.errors import InputError

FREE, RISING, FALLING = Cost(), Cost(size=0.4), Cost(size=0.4, trend="falling")
STARTS = [
    *(Model(kappa=0.3, phi=phi, zeta=zeta) for phi, zeta in [(0.5, 0.3), (0.3, 0.9), (0.6, 0.6)]),
    *(Model(kappa=0.9, phi=phi, zeta=zeta) for phi, zeta in [(0.5, 0.3), (0.7, 0.6), (0.6, 0.05)]),
]


def scenario(model, cost=FREE, *, probability=0.01, step=0.025, threshold=1e-6, season=NO_SEASON):
    """Mutations are larger than the paper's, which makes evolution quick enough for a test."""
    mutation = Mutation(mutation_probability=probability, mutation_step=step)
    return Scenario(model=model, cost=cost, mutation=mutation, season=season, threshold=threshold)


def follow(case, days, population=None):
    population = population or resident_attractor(case)[0]
    censuses, resource = [], []
    while population.steps < days:
        population, part = next_census(population, case)
        censuses.append(census(population, part, case))
        resource.append(part)
    return joined(censuses), population, np.concatenate(resource)


def mixture(population, places, shares):
    return Population(
        steps=population.steps,
        resource=population.resource,
        places=np.array(places),
        needs=np.repeat(population.needs, len(shares)),
        lengths=np.repeat(population.lengths, len(shares), axis=0),
        densities=np.outer(shares, population.densities),
    )


def plain_continuation(case, start, days):
    ages = np.arange(70) + 0.5
    state = State(
        time=0.0,
        resource=start.resource,
        ages=ages,
        lengths=start.lengths[0],
        densities=start.densities[0],
    )
    return simulate(case.model, days=days, step=1.0, start=state, season=case.season)


@pytest.mark.parametrize(
    ("model", "season"),
    [
        (Model(phi=0.5), NO_SEASON),
        (Model(phi=1), NO_SEASON),
        (Model(phi=0.7, zeta=0.1), NO_SEASON),
        (Model(phi=0.6, zeta=0.1, kappa=0.9), NO_SEASON),
        (Model(phi=0.5), Season(season_amplitude=0.6, season_period=100)),
    ],
)
def test_with_mutation_off_it_is_the_plain_simulation(model, season):
    case = scenario(model, probability=0, season=season)
    _, end, resource = follow(case, 1000)
    plain = simulate(model, days=SETTLING_DAYS + 1000, step=1.0, season=season)
    # Both solve each step to 4e-5, but they restart their guesses on different days.
    assert resource == pytest.approx(plain.resource[-1000:], rel=1e-3)
    assert end.densities.sum() == pytest.approx(plain.final.densities.sum(), rel=1e-3)
    assert end.places.tolist() == [[0, 0]]


def test_with_mutation_off_a_starving_population_has_the_plain_cycle():
    case = scenario(Model(phi=0), probability=0)
    start, _ = resident_attractor(case)
    resource, plain = follow(case, 100, start)[2], plain_continuation(case, start, 100)
    assert resource.min() < 0.0601
    assert resource == pytest.approx(plain.resource[1:], rel=2e-3)


def test_genotypes_with_one_phenotype_act_as_one_population_and_keep_their_shares():
    """At ϕ = 1, ζ has no effect."""
    seasons = Season(season_amplitude=0.9, season_period=50)
    case = scenario(Model(phi=1, zeta=0.5, kappa=0.9), probability=0, season=seasons)
    start, _ = resident_attractor(case)
    _, end, resource = follow(case, 200, mixture(start, [[0, 0], [0, 3], [0, -5]], [0.5, 0.3, 0.2]))
    assert resource == pytest.approx(follow(case, 200, start)[2], rel=1e-6)
    shares = sorted(end.densities.sum(axis=1) / end.densities.sum())
    assert shares == pytest.approx([0.2, 0.3, 0.5], rel=1e-9)


def test_on_the_boundary_of_starvation_the_neediest_die_first_and_equals_alike():
    c = Model(I_max=1).constants()
    trains = np.zeros((3, 3, 2))
    trains[:, LENGTH] = [[1, 2], [1, 2], [1, 1.5]]
    trains[:, DENSITY] = [[1, 1], [1, 3], [1, 4]]
    costly = c._replace(l_max=c.l_max / 1.4)
    # Grazing is 3 + 16 + 9. The shorter but costly adults go first, then half of the others.
    assert _cull(trains, 28.0, 11.0, List([c, c, costly])) == 11
    assert trains[:, DENSITY].tolist() == [[1, 0.5], [1, 1.5], [1, 0]]


def test_each_mutant_gets_its_share_of_the_newborn_and_none_leaves_the_range():
    case = scenario(Model(phi=0.5, zeta=1), probability=0.02)
    end = follow(case, 50)[1]
    first_born = dict(zip(map(tuple, end.places.tolist()), end.densities[:, 49], strict=True))
    total = sum(first_born.values())
    assert {place: n / total for place, n in first_born.items() if n} == pytest.approx(
        {(0, 0): 0.94, (1, 0): 0.02, (-1, 0): 0.02, (0, -1): 0.02}, rel=1e-3
    )
    assert end.places[:, 1].max() == 0


@pytest.mark.parametrize("cost", [FREE, RISING, dataclasses.replace(FALLING, kind="maintenance")])
@pytest.mark.parametrize("place", [[1, 0], [0, 1]])
def test_a_rare_mutant_spreads_at_its_invasion_fitness(cost, place):
    model = Model(phi=0.4, zeta=0.9)
    case = scenario(model, cost, probability=0, step=0.005, threshold=0)
    population = mixture(resident_attractor(case)[0], [[0, 0], place], [1, 1e-9])
    early = follow(case, 500, population)[1]
    late = follow(case, 1500, early)[1]
    rate = np.log(late.densities[1].sum() / early.densities[1].sum()) / 1000
    mutant = tuple(case.traits(np.array(place)))
    expected = invasion_fitness(model, cost, resident=(0.4, 0.9), mutant=mutant)
    assert rate == pytest.approx(expected, rel=0.03)


def distance_from_main_isocline(model, cost, phi, zeta):
    """How far ζ is from the value at which its gradient vanishes."""

    def gain(value):
        return float(selection(model, cost, phi=phi, zeta=value).growth_gain)

    return abs(zeta - brentq(gain, max(zeta - 0.03, 0.0), min(zeta + 0.03, 1.0)))


@pytest.mark.slow
@pytest.mark.parametrize("model", STARTS, ids=lambda m: f"{m.kappa}-{m.phi}-{m.zeta}")
@pytest.mark.parametrize(("cost", "direction"), [(RISING, -1), (FALLING, 1)], ids=["rise", "fall"])
def test_it_reaches_the_main_isoclines_and_then_drifts_to_the_cheaper_plasticity(
    model, cost, direction
):
    course = follow(scenario(model, cost), 12000)[0]
    later = course.time >= 6000
    for phi, zeta in zip(course.phi[later][::20], course.zeta[later][::20], strict=True):
        assert distance_from_main_isocline(model, cost, phi, zeta) < 0.025
    assert (direction * np.diff(course.phi[later]) > 0).all()
    assert direction * (course.phi[-1] - course.phi[later][0]) > 0.03


@pytest.mark.parametrize("model", STARTS, ids=lambda m: f"{m.kappa}-{m.phi}-{m.zeta}")
def test_without_a_cost_it_reaches_the_ess_manifold(model):
    course = follow(scenario(model), 6000)[0]
    phi, zeta = course.phi[-1], course.zeta[-1]
    length = (phi * 0.18929854 + (1 - phi) * zeta) * 20 * model.kappa
    assert length == pytest.approx(2.8787918, rel=0.03)
    assert 0.03268996 < course.resource[-1] < 1.01 * 0.03268996


def test_a_cost_of_maintenance_turns_the_drift_the_same_way():
    rising, falling = (
        follow(scenario(STARTS[3], dataclasses.replace(cost, kind="maintenance")), 8000)[0].phi
        for cost in (RISING, FALLING)
    )
    assert rising[-1] < rising[60] - 0.03 and falling[-1] > falling[60] + 0.03


@pytest.mark.slow
@pytest.mark.parametrize("cost", [RISING, FALLING], ids=["rise", "fall"])
def test_pruning_moves_neither_the_route_nor_its_end(cost):
    cases = [scenario(STARTS[0], cost, step=0.05, threshold=share) for share in (0, 1e-6, 1e-9)]
    unpruned, *pruned = (follow(case, 20000)[0] for case in cases)
    assert unpruned.genotypes[-1] == 21 * 21
    for course in pruned:
        assert course.genotypes[-1] < 21 * 21 / 2
        assert route_gap(course, unpruned) < 0.01
        assert course.phi[-1] == pytest.approx(unpruned.phi[-1], abs=1e-3)
        assert course.zeta[-1] == pytest.approx(unpruned.zeta[-1], abs=1e-3)


@pytest.mark.slow
def test_pruning_does_not_slow_the_drift():
    """With one threshold for all genotypes, the pruned run would be far behind."""
    model = Model(phi=0.1, zeta=0.9)
    cases = (scenario(model, FALLING, threshold=share) for share in (0, 1e-6))
    unpruned, pruned = (follow(case, 6000)[0] for case in cases)
    assert unpruned.phi[-1] > unpruned.phi[20] + 0.2
    assert pruned.phi == pytest.approx(unpruned.phi, abs=0.025)
    assert pruned.genotypes.mean() < unpruned.genotypes.mean() / 3


def test_a_resident_that_just_fails_to_replace_itself_does_not_start():
    needed = equilibrium(Model(phi=0.5)).resource
    assert not resident_attractor(scenario(Model(phi=0.5, K=0.9999 * needed)))[0].densities.any()


def test_too_many_genotypes_are_refused_with_advice():
    case = scenario(Model(phi=0.5, zeta=0.5), step=0.005, threshold=0)
    places = np.argwhere(np.ones((80, 80))) - 40
    crowd = mixture(resident_attractor(case)[0], places, np.full(len(places), 1e-4))
    with pytest.raises(InputError, match="Raise the mutation step"):
        next_census(crowd, case)
