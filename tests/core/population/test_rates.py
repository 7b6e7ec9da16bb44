import math

import pytest

from growthdash.core.population import rates
from growthdash.core.population.model import Model

C = Model(phi=0.5, zeta=1, kappa=0.3).constants()


@pytest.mark.parametrize(
    ("f", "length", "growth", "fecundity", "mortality"),
    [
        pytest.param(0.5, 3.0, 0.15 * 1.5, 0.00714 * 5.5 * 9, 0.0, id="fed"),
        pytest.param(0.5, 6.0, 0.0, 0.00714 * 4 * 36, 0.2 * 1.5 / 4, id="supply-driven"),
        pytest.param(0.15, 2.6, 0.15 * 0.4, 0.0, 0.2 * 0.45 / 0.4, id="demand-driven"),
        pytest.param(0.15, 3.1, 0.0, 0.0, math.inf, id="severe"),
    ],
)
def test_rates_in_each_regime(f, length, growth, fecundity, mortality):
    assert rates.growth_rate(f, length, C) == pytest.approx(growth)
    assert rates.adult_fecundity(f, length, C) == pytest.approx(fecundity)
    assert rates.starvation_mortality(f, length, C) == pytest.approx(mortality)


def test_the_three_starvation_boundaries_meet_in_one_point():
    f = rates.demand_feeding_level(C)
    assert rates.asymptotic_length(f, C) == pytest.approx(rates.starvation_length(f, C))
