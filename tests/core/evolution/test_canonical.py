import numpy as np
import pytest
from scipy.integrate import solve_ivp

from growthdash.core.evolution.canonical import canonical_path
from growthdash.core.evolution.costs import Cost
from growthdash.core.evolution.fitness import selection
from growthdash.core.evolution.landscape import landscape
from growthdash.core.evolution.manifold import ess_manifold
from growthdash.core.population.model import Model
from tests.core.evolution import plain

STARTS = {0.3: [(0.1, 0.9), (0.4, 0.4), (0.9, 0.9)], 0.9: [(0.2, 0.6), (0.3, 0.05), (0.8, 0.1)]}


@pytest.mark.parametrize("kappa", STARTS)
def test_paths_end_on_the_manifold_where_a_library_solver_ends(kappa):
    model = Model(kappa=kappa)

    def velocity(_, traits):
        at = selection(model, Cost(), phi=traits[0], zeta=traits[1])
        return at.gradient_phi, at.gradient_zeta

    for phi, zeta in STARTS[kappa]:
        path = canonical_path(model, Cost(), phi=phi, zeta=zeta)
        solved = solve_ivp(velocity, (0, 1e4), (phi, zeta), "LSODA", rtol=1e-9, atol=1e-11)
        assert (path.phi[-1], path.zeta[-1]) == pytest.approx(solved.y[:, -1], abs=1e-5)
        assert path.resource[-1] == pytest.approx(ess_manifold(model).resource, rel=1e-9)


@pytest.mark.parametrize("kappa", STARTS)
@pytest.mark.parametrize("cost", plain.COSTS[1:])
def test_with_a_cost_paths_descend_to_the_one_lowest_point(kappa, cost):
    model = Model(kappa=kappa)
    lowest = landscape(model, cost).lowest
    for phi, zeta in STARTS[kappa][::2]:
        path = canonical_path(model, cost, phi=phi, zeta=zeta)
        assert path.settled
        assert np.diff(path.resource).max() < 1e-12
        assert (path.phi[-1], path.zeta[-1], path.resource[-1]) == pytest.approx(lowest, abs=1e-6)
        assert 0 <= min(*path.phi, *path.zeta) <= max(*path.phi, *path.zeta) <= 1


def test_a_path_can_stall_where_growth_is_entirely_plastic():
    path = canonical_path(Model(), Cost(), phi=0.95, zeta=0.05)
    assert path.settled and path.phi[-1] == 1.0
    assert path.resource[-1] == pytest.approx(0.10008830593)


def test_a_resident_that_dies_out_has_no_path():
    assert canonical_path(Model(kappa=0.9), Cost(), phi=0.5, zeta=1.0) is None
