import math

import pytest
from scipy.integrate import solve_ivp

from growthdash.core.life_history import growth_law as law


def integrate(weight, duration, a, b, c, x):
    """Final weight and reproductive investment, from the differential equation."""

    def rates(_, state):
        return [law.growth_rate(state[0], a, b, c, x, 1.0), c * state[0]]

    run = solve_ivp(rates, (0, duration), [weight, 0], "DOP853", rtol=1e-13, atol=1e-30)
    return run.y[:, -1]


@pytest.mark.parametrize("x", [2 / 3, 0.75, 0.8, 0.87])
@pytest.mark.parametrize(
    ("b", "c"), [(0.6, 0.3), (0, 0.3), (0, 1e-12), (1e-4, 1e-4), (0, 0), (3, 2)]
)
@pytest.mark.parametrize(("weight", "duration"), [(300.0, 1.0), (2.0, 12.0), (5e4, 0.001)])
def test_closed_forms_solve_the_growth_law(x, b, c, weight, duration):
    b, c = float(b), float(c)
    final, invested = integrate(weight, duration, 5.3, b, c, x)
    assert law.weight_after(weight, duration, 5.3, b + c, x) == pytest.approx(final, rel=1e-10)
    assert law.reproductive_investment(weight, duration, 5.3, b, c, x) == pytest.approx(
        invested, rel=1e-9, abs=0
    )


def test_reproduction_costs_growth_only_after_maturation():
    fish = (0.0025, 5.5, 0.63, 0.33, 4.3, 0.75)
    at_maturity, _ = integrate(0.0025, 4.3, 5.5, 0.63, 0.0, 0.75)
    at_five, invested = integrate(at_maturity, 0.7, 5.5, 0.63, 0.33, 0.75)
    assert law.weight_at_age(0.0, *fish) == pytest.approx(0.0025)
    assert law.weight_at_age(4.3, *fish) == pytest.approx(at_maturity)
    assert law.weight_at_age(5.0, *fish) == pytest.approx(at_five)
    assert law.investment_between(3.0, 4.0, *fish) == 0
    assert law.investment_between(4.0, 5.0, *fish) == pytest.approx(invested)


def test_growth_stops_at_the_asymptote():
    assert law.weight_after(1.0, 1e3, 5.0, 0.9, 0.8) == pytest.approx(
        law.asymptotic_weight(5.0, 0.9, 0.8)
    )
    assert law.asymptotic_weight(5.0, 0.0, 0.8) == math.inf


@pytest.mark.parametrize("x", [0.6, 1 - 1e-13, 1.0, 1 + 1e-13, 1.06])
@pytest.mark.parametrize("b", [0.0, 0.3, 3.0])
def test_the_logarithmic_forms_hold_on_both_sides_of_exponent_one(x, b):
    final, _ = integrate(0.1, 4.0, 2.0, b, 0.0, x)
    assert math.exp(law.log_weight_after(math.log(0.1), 4.0, 2.0, b, x)) == pytest.approx(final)
    assert 7 * law.relative_growth_rate(math.log(7), 2.0, b, 0.2, x, 1.3) == pytest.approx(
        law.growth_rate(7.0, 2.0, b, 0.2, x, 1.3)
    )


def test_superlinear_intake_reaches_infinity_in_a_finite_time():
    # dw/dt = w^1.5 from w = 1 gives w = (1 − t/2)^−2.
    assert law.log_weight_after(0.0, 1.9, 1.0, 0.0, 1.5) == pytest.approx(math.log(400))
    assert law.log_weight_after(0.0, 2.1, 1.0, 0.0, 1.5) == math.inf
