import math

import numpy as np
import pytest

from growthdash.core.life_history.allocation import lifetime
from growthdash.core.life_history.allocation.model import Animal, mature
from growthdash.core.life_history.allocation.optimum import juvenile_failure
from growthdash.core.life_history.growth_law import growth_rate
from tests.core.life_history.allocation import plain


def test_reference_output_at_the_resting_exponent():
    adult = mature(Animal())
    assert round(math.exp(adult.log_mass), 2) == 19990.96
    assert round(lifetime.lifetime_output(adult, 0.1, 0.1), 6) == 1.821667


def test_reference_output_at_the_field_exponent():
    adult = mature(Animal(intake_exponent=0.85))
    assert round(math.exp(adult.log_mass) / 1e6) == 14
    assert round(lifetime.lifetime_output(adult, 0.1, 0.6), 2) == 13415.22


@pytest.mark.parametrize("x", [0.6, 0.85, 0.95])
def test_scaled_maintenance_holds_the_asymptote(x):
    animal = Animal(intake_exponent=x, maintenance="scaled")
    assert math.exp(animal.juvenile_log_mass(1e5)) == pytest.approx(20000)


def test_output_agrees_with_stepping_through_time():
    random, checked = np.random.default_rng(1), 0
    while checked < 60:
        animal = plain.random_animal(random, 0.96)
        adult, rho = mature(animal), random.uniform(0, 2)
        share = random.choice([10 ** random.uniform(-5, 0), 1 - 10 ** random.uniform(-4, 0)])
        c = share * math.exp(lifetime.log_largest_c(adult, rho))
        if not juvenile_failure(adult) and 1e-6 < c < 10:
            checked += 1
            expected = plain.lifetime_output(animal, c, rho)
            assert lifetime.lifetime_output(adult, c, rho) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("x", "intake", "c", "rho"),
    [
        (0.99, 2.15, 0.1, 0.9),
        (1.0, 0.02, 0.01, 0.8),
        (1.0, 0.03, 0.01, 1.1),
        (1.06, 0.02, 0.01, 1.15),
        (1.06, 0.02, 0.001, 1.2),
    ],
)
def test_output_at_the_steepest_intakes(x, intake, c, rho):
    animal = Animal(intake_exponent=x, intake=intake)
    expected = plain.lifetime_output(animal, c, rho)
    assert lifetime.lifetime_output(mature(animal), c, rho) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("rate", [0.001, 0.015, 0.0199])
def test_exponential_growth_has_no_asymptote_but_a_finite_output(rate):
    adult = mature(Animal(intake_exponent=1, intake=0.05))
    c = adult.a - adult.b - rate
    expected = math.exp(-2) * c * math.exp(adult.log_mass) / (0.02 - rate)
    assert lifetime.final_log_mass(adult, c, 1.0) == math.inf
    assert lifetime.lifetime_output(adult, c, 1.0) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(("x", "rho"), [(1.0, 1.0), (1.0, 0.5), (1.01, 0.5), (1.01, 1.01)])
def test_runaway_growth_has_no_bound_on_output(x, rho):
    adult = mature(Animal(intake_exponent=x, intake=0.05))
    assert lifetime.lifetime_output(adult, 0.001, rho) == math.inf


def test_the_mask_is_where_the_growth_law_turns_negative():
    adult = mature(Animal(maturity_age=40))
    cs, rhos = np.geomspace(0.001, 0.4, 15), np.linspace(0.001, 1.25, 14)
    mass = math.exp(adult.log_mass)
    shrinks = [[growth_rate(mass, adult.a, adult.b, c, 0.75, rho) < 0 for c in cs] for rho in rhos]
    assert 0 < np.mean(shrinks) < 1
    assert np.isnan(lifetime.output_map(adult, cs, rhos)).tolist() == shrinks


def test_the_surplus_keeps_its_digits_at_the_asymptote():
    early, late = (mature(Animal(maturity_age=age)) for age in (2000, 4000))
    assert late.log_surplus - early.log_surplus == pytest.approx(-early.b / 4 * 2000)
