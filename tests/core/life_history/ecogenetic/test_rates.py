import math

import pytest
from scipy.integrate import solve_ivp

from growthdash.core.life_history.ecogenetic import rates
from growthdash.core.life_history.ecogenetic.model import Model

MODEL = Model().record()


@pytest.mark.parametrize(("adult", "season", "c"), [(False, 1, 0), (True, 0.875, 0.25)])
def test_a_year_of_growth_and_investment_solves_the_energy_budget(adult, season, c):
    def budget(_, state):
        return [5.9 * state[0] ** 0.75 - (0.6 + c) * state[0], c * state[0]]

    expected = solve_ivp(budget, (0, season), [200, 0], rtol=1e-11, atol=1e-11).y[:, -1]
    assert rates.allocate(200.0, 5.9, 0.25, adult, MODEL) == pytest.approx([*expected, 0], rel=1e-8)


def test_a_fish_that_cannot_pay_its_maintenance_starves_without_growing_or_spawning():
    # 2·256^¾ = 128 comes in and 153.6 is due.
    assert rates.allocate(256.0, 2.0, 0.25, True, MODEL) == pytest.approx((256, 0, 5 * 25.6 / 256))


def test_a_small_surplus_all_goes_to_reproduction():
    assert rates.allocate(256.0, 3.0, 0.25, True, MODEL) == pytest.approx((256, 0.875 * 38.4, 0))


def test_table_s2_gives_the_papers_mortality_of_a_six_year_old():
    """The paper sets M to 0.1, shared equally. That takes a = 5.9 and γ/w = 0.182."""
    assert rates.foraging_mortality(518.5, 5.9, MODEL) == pytest.approx(0.05, rel=0.01)
    assert rates.reproduction_mortality(0.182, MODEL) == pytest.approx(0.05, rel=0.01)
    assert rates.reproduction_mortality(0.0, MODEL) == 0.009


def test_the_logistic_curves_have_their_midpoints_and_scales():
    one_scale_up = 1 / (1 + math.exp(-1))
    assert rates.maturation_probability(28.0, 4, 30.0, MODEL) == pytest.approx(0.5)
    assert rates.selectivity(17.6, MODEL) == pytest.approx(0.5)
    assert rates.selectivity(17.6 + 1 / 0.594, MODEL) == pytest.approx(one_scale_up)


def test_the_quartiles_of_the_reaction_norm_lie_as_far_apart_as_tables_s1_and_s2_say():
    chances = [
        rates.maturation_probability(28 + d * 0.11 * 30, 4, 30.0, MODEL) for d in (-0.5, 0.5)
    ]
    assert chances == pytest.approx([0.25, 0.75], abs=0.001)


def test_crowding_and_recruitment_follow_s4_and_s5_in_the_papers_units():
    printed = Model(delta_1=0.96, delta_2=10.82).record()
    assert rates.intake_share(9e5, printed) == pytest.approx(1 / (1 + (9.6e-7 * 9e5) ** 10.82))
    assert rates.recruitment(5e4, printed) == pytest.approx(8e3 / (1 + 1e6 * 4.2e-3 / 5e4))
    assert rates.recruitment(0.0, printed) == 0
