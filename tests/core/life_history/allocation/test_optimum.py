import collections
import math

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from growthdash.core.life_history.allocation.lifetime import lifetime_output, output_map
from growthdash.core.life_history.allocation.model import RHO_MIN, Animal, Region, mature
from growthdash.core.life_history.allocation.optimum import Outcome, crest, optimum
from tests.core.life_history.allocation import plain


def test_the_thesis_optimum_ties_along_the_no_shrink_boundary():
    animal = Animal()
    best = optimum(mature(animal), Region())
    mass = math.exp(animal.juvenile_log_mass(200))
    surplus = 2.15 * mass**0.75 - animal.maintenance_rate * mass
    assert best.outcome is Outcome.TIED
    assert (best.c, best.rho) == pytest.approx((0.001, math.log(surplus / 0.001, mass)))
    for rho in (0.05, 0.3, best.rho):
        assert plain.lifetime_output(animal, surplus / mass**rho, rho) == pytest.approx(best.output)
    assert plain.lifetime_output(animal, 0.4, best.rho_low) == pytest.approx(0.99 * best.output)


def test_an_adult_that_is_still_small_does_best_to_grow_on():
    animal = Animal(intake=0.03, maturity_age=300, senescence=0, juvenile_mortality=0.3)
    best = optimum(mature(animal), Region(c_min=1e-5))
    found = minimize_scalar(
        lambda log_c: -plain.lifetime_output(animal, math.exp(log_c), 1.25),
        bounds=np.log([1e-5, 0.004]),
    )
    assert (best.outcome, best.rho) == (Outcome.OPTIMUM, 1.25)
    assert best.c == pytest.approx(math.exp(found.x), rel=1e-4)
    assert best.output == pytest.approx(-found.fun, rel=1e-7)


def test_steeper_intake_and_earlier_maturity_allow_a_steeper_investment():
    def rho(x, age):
        return optimum(mature(Animal(intake_exponent=x, maturity_age=age)), Region()).rho

    assert rho(0.75, 300) < rho(0.75, 200) < 1 < rho(0.75, 100)
    assert rho(0.75, 200) < rho(0.85, 200) < 1 < rho(0.9, 200)


def test_no_cell_beats_the_optimum_and_the_ridge_is_where_it_is_said_to_be():
    random, seen = np.random.default_rng(2), collections.Counter()
    cs, rhos = np.geomspace(0.001, 0.4, 25), np.linspace(RHO_MIN, 1.25, 25)
    for _ in range(300):
        adult = mature(plain.random_animal(random, 1.1))
        best = optimum(adult, Region())
        seen[best.outcome] += 1
        if best.outcome is Outcome.ALL_SHRINK:
            assert np.isnan(output_map(adult, cs, rhos)).all()
        if not best.exists:
            continue
        rows = np.nan_to_num(output_map(adult, cs, rhos)).max(axis=1) / best.output
        assert rows.max() < 1 + 1e-7
        assert lifetime_output(adult, best.c, best.rho) == pytest.approx(best.output, rel=1e-7)
        assert all(best.rho_low <= rho <= best.rho_high for rho in rhos[rows > 0.99])
        for rho in np.linspace(best.rho_low, best.rho_high, 12):
            assert crest(adult, rho, 0.001, 0.4, 1e-7)[1] > 0.9899 * best.output
    assert seen.keys() == set(Outcome)


@pytest.mark.parametrize(
    ("changes", "outcome"),
    [
        ({"maturity_age": 400}, Outcome.ALL_SHRINK),
        ({"intake_exponent": 1.06}, Outcome.JUVENILE_RUNAWAY),
        ({"intake_exponent": 1.06, "intake": 0.02}, Outcome.UNBOUNDED),
        # Only for 0.997 < ρ < 1 does exponential growth outrun the discount of 0.02 per day.
        ({"intake_exponent": 1, "intake": 0.0219}, Outcome.UNBOUNDED),
        ({"intake_exponent": 1, "intake": 0.02}, Outcome.TIED),
        ({"intake_exponent": 1, "maintenance": "scaled"}, Outcome.NO_GROWTH),
        ({"birth_mass": 50, "asymptotic_mass": 50}, Outcome.NO_GROWTH),
    ],
)
def test_outcomes(changes, outcome):
    assert optimum(mature(Animal(**changes)), Region()).outcome is outcome
