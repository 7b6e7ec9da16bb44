import numpy as np
import pytest

from growthdash.core.evolution.costs import Cost
from growthdash.core.evolution.fitness import invasion_fitness, selection
from growthdash.core.population.model import Model
from tests.core.evolution import plain

REFERENCES = [
    (0.3, 0.2, 0.8, Cost(), 0.2380984, -0.3311837, 30.02829),
    (0.9, 0.5, 0.5, Cost(), 0.5136795, -3.121775, 29.65708),
    (0.3, 0.5, 0.8, Cost(size=0.4), -0.0002383478, -0.006137136, 34.56181),
    (0.3, 0.5, 0.8, Cost(size=0.4, trend="falling"), 0.01510324, -0.006137136, 34.56181),
    (0.3, 0.5, 0.9, Cost(size=0.4, kind="maintenance"), -0.0232337, -0.005157298, 32.6433),
]
OTHER = Model(kappa=0.6, a_max=35, mu_b=0.08, r_B=0.1, r_F=0.02, l_birth=0.5, K=5)


@pytest.mark.parametrize("case", REFERENCES)
def test_reference_gradients(case):
    kappa, phi, zeta, cost, *expected = case
    found = selection(Model(kappa=kappa), cost, phi=phi, zeta=zeta)
    values = [found.gradient_phi, found.gradient_zeta, found.generation_time]
    np.testing.assert_allclose(values, expected, rtol=1e-5)


@pytest.mark.parametrize("cost", plain.COSTS)
@pytest.mark.parametrize("model", [Model(), Model(kappa=0.9), OTHER])
@pytest.mark.parametrize("resident", [(0.2, 0.7), (0.5, 0.75), (0.4, 0.7)])
def test_gradients_are_finite_differences_of_invasion_fitness(model, cost, resident):
    found = selection(model, cost, phi=resident[0], zeta=resident[1])
    for step, gradient in zip(
        1e-6 * np.eye(2), (found.gradient_phi, found.gradient_zeta), strict=True
    ):
        up, down = (plain.fitness(model, cost, resident, resident + way) for way in (step, -step))
        assert gradient == pytest.approx((up - down) / 2e-6, rel=1e-5)


@pytest.mark.parametrize("cost", plain.COSTS)
def test_gradients_hold_where_animals_barely_mature(cost):
    found = selection(Model(), cost, phi=0.8, zeta=0.2)
    for step, gradient in zip(
        1e-9 * np.eye(2), (found.gradient_phi, found.gradient_zeta), strict=True
    ):
        mutants = np.add([0.8, 0.2], [step, -step])
        up, down = invasion_fitness(Model(), cost, resident=(0.8, 0.2), mutant=tuple(mutants.T))
        assert gradient == pytest.approx((up - down) / 2e-9, rel=1e-4)


@pytest.mark.parametrize("cost", plain.COSTS)
def test_distant_mutants_agree_with_quadrature(cost):
    model, mutants = Model(kappa=0.9), np.random.default_rng(1).random((60, 2)) ** 2
    expected = [plain.fitness(model, cost, (0.5, 0.3), mutant) for mutant in mutants]
    found = invasion_fitness(model, cost, resident=(0.5, 0.3), mutant=tuple(mutants.T))
    np.testing.assert_allclose(found, expected, rtol=1e-7)
    assert np.isneginf(found).any() and (found > 0).any()


@pytest.mark.parametrize("cost", plain.COSTS)
def test_the_mutant_that_needs_less_food_invades(cost):
    phi, zeta = np.random.default_rng(2).uniform(0.5, 1.0, (2, 40))
    need = selection(Model(), cost, phi=phi, zeta=zeta).resource
    resident = phi[:, None], zeta[:, None]
    fitness = invasion_fitness(Model(), cost, resident=resident, mutant=(phi, zeta))
    np.testing.assert_allclose(fitness.diagonal(), 0.0, atol=1e-12)
    np.testing.assert_array_equal(fitness > 1e-12, need < need[:, None])


def test_a_resident_that_dies_out_has_no_invaders():
    assert np.isnan(invasion_fitness(Model(kappa=0.9), Cost(), resident=(0.5, 1), mutant=(1, 1)))
    assert np.isnan(selection(Model(), Cost(), phi=0.0, zeta=0.1).resource)
