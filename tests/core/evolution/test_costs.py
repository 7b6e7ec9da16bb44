import pytest

from growthdash.core.evolution.costs import Cost, genotype
from growthdash.core.population import rates
from growthdash.core.population.model import Model
from growthdash.errors import InputError

PHI, ZETA, F, LENGTH = 0.25, 0.8, 0.5, 2.6
TARGET = (PHI * F + (1 - PHI) * ZETA) * 6.0


@pytest.mark.parametrize(("trend", "paid"), [("rising", 0.1), ("falling", 0.3)])
def test_costs_give_the_growth_and_fecundity_of_the_thesis(trend, paid):
    growth = {
        "conversion": 0.15 * (1 - paid) * (TARGET - LENGTH),
        "maintenance": 0.15 * (TARGET - (1 + paid) * LENGTH),
    }
    for kind, expected in growth.items():
        cost = Cost(size=0.4, trend=trend, kind=kind)
        c = genotype(PHI, ZETA, Model().constants(), cost.constants())
        assert rates.growth_rate(F, LENGTH, c) == pytest.approx(expected)
        fecundity = 0.00714 * (F * 20.0 - TARGET) * LENGTH**2
        assert rates.adult_fecundity(F, LENGTH, c) == pytest.approx(fecundity)


@pytest.mark.parametrize(
    ("bad", "cause"),
    [({"size": 1.0}, "cost .*0 to 0.9"), ({"trend": "up"}, "cost_trend"), ({"kind": ""}, "kind")],
)
def test_a_bad_cost_is_named(bad, cause):
    with pytest.raises(InputError, match=cause):
        Cost(**bad)
