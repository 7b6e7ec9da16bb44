import dataclasses
import math

import numpy as np
import pytest

from growthdash.analyses.life_history.allocation.life import life, rounded
from growthdash.analyses.life_history.allocation.maturity import maturity_curve, maturity_curve_at
from growthdash.analyses.life_history.allocation.request import presets
from growthdash.analyses.life_history.allocation.summary import _in_everyday_words
from growthdash.analyses.life_history.allocation.surface import output_surface
from growthdash.core.life_history.allocation.model import Allocation, Animal, Region
from growthdash.core.life_history.growth_law import growth_rate
from tests.core.life_history.allocation import plain

EARLY = Animal(maturity_age=20)


@pytest.mark.parametrize(("c", "rho", "shrinks"), [(0.05, 1.0, False), (0.3, 1.2, True)])
def test_the_growth_curve_solves_the_growth_law(c, rho, shrinks):
    result = life(EARLY, Allocation(c=c, rho=rho))
    adult = result.ages >= 20
    expected = plain.adult_life(EARLY, c, rho, result.ages[-1])(result.ages[adult] - 20)[0]
    assert (result.ages[0], result.masses[0]) == pytest.approx((0, 0.1))
    assert result.ages[-1] >= result.last_age
    assert result.masses[adult] == pytest.approx(np.exp(expected), rel=1e-6)
    assert result.shrinks == shrinks == math.isnan(result.output)
    final_rate = growth_rate(result.final_mass, 2.15, EARLY.maintenance_rate, c, 0.75, rho)
    assert final_rate / result.final_mass == pytest.approx(0, abs=1e-8)


def test_an_adult_that_spends_more_than_it_can_ever_gain_wastes_away():
    result = life(Animal(maturity_age=2), Allocation(c=10, rho=0.1))
    assert (result.shrinks, result.final_mass) == (True, 0)
    assert result.masses[-1] < 0.001 * result.maturity_mass


def test_a_juvenile_runs_away_at_the_age_of_the_closed_form():
    animal = Animal(intake_exponent=1.06)
    b = animal.maintenance_rate
    age = -math.log(1 - b * 0.1**-0.06 / 2.15) / (0.06 * b)
    assert life(animal, Allocation()).last_age == pytest.approx(age)


@pytest.mark.parametrize("name", presets())
def test_a_click_on_the_ridge_stays_on_it(name):
    request = presets()[name]
    surface = output_surface(request.animal, request.region)
    assert math.isfinite(life(request.animal, request.chosen).output)
    for c, rho in surface.ridge.astype(np.float32)[::7].tolist():
        clicked = life(request.animal, rounded(request.animal, c, rho))
        assert clicked.output > 0.98 * surface.optimum.output


@pytest.mark.parametrize("name", presets())
def test_the_headline_says_whether_the_best_animal_grows_on(name):
    request = presets()[name]
    best = output_surface(request.animal, request.region).optimum
    headline = _in_everyday_words(best)
    assert headline.startswith("No strategy is best") != best.exists
    if best.exists:
        adult = life(request.animal, Allocation(c=best.c, rho=best.rho))
        grows = adult.final_mass > 1.001 * adult.maturity_mass
        assert ("keep growing" in headline, "stops growing" in headline) == (grows, not grows)


def test_the_maturity_curve_passes_through_each_map_s_optimum():
    curve, held = maturity_curve(Animal(), Region()), maturity_curve_at(0.1, Animal(), Region())
    for index in (0, 20, 40):
        animal = dataclasses.replace(Animal(), maturity_age=curve.ages[index])
        surface = output_surface(animal, Region())
        assert curve.optima[index].rho == pytest.approx(surface.optimum.rho, abs=2e-3)
        column = output_surface(animal, Region(c_min=0.1)).output[:, 0]
        assert held.optima[index].rho == pytest.approx(surface.rho[np.nanargmax(column)], abs=0.013)
