"""The diagram's flows of energy are those that the simulation's rates spend."""

import itertools
import math

import pytest

from growthdash.analyses.population._energy import budget
from growthdash.core.population import rates
from growthdash.core.population.model import Model


def test_the_budget_pays_for_the_models_growth_and_eggs_in_every_kind_of_starvation():
    kinds = set()
    grid = [0, 0.4, 1], [0.1, 1], [0.1, 0.3, 0.9], [0.01, 0.05, 0.2, 5.0], [1.5, 4.0]
    for phi, zeta, kappa, resource, length in itertools.product(*grid):
        model = Model(phi=phi, zeta=zeta, kappa=kappa, l_mature=length, l_max=23, R_h=0.17)
        flows, c, f = budget(model, resource), model.constants(), resource / (0.17 + resource)
        assert flows.food == pytest.approx(f)
        assert flows.plastic + flows.fixed + flows.rest == pytest.approx(f)
        assert flows.maintenance + flows.growth + flows.eggs == pytest.approx(f)
        assert min(vars(flows).values()) >= 0
        assert model.r_B * 23 * flows.growth == pytest.approx(rates.growth_rate(f, length, c))
        eggs = model.r_F * 23 * flows.eggs * length**2
        assert eggs == pytest.approx(rates.adult_fecundity(f, length, c))
        hunger = rates.starvation_mortality(f, length, c)
        assert (flows.starving, flows.dying) == (hunger > 0, math.isinf(hunger))
        kinds.add((flows.growth > 0, flows.eggs > 0))
    assert len(kinds) == 4


def test_only_the_plastic_claim_follows_the_food():
    model = Model(phi=0.25, zeta=0.6, kappa=0.4, R_h=0.1)
    poor, rich = budget(model, 0.1), budget(model, 0.3)
    assert (poor.plastic, rich.plastic) == pytest.approx((0.05, 0.075))
    assert (poor.fixed, rich.fixed) == pytest.approx((0.18, 0.18))
