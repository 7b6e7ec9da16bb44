import numpy as np
import pytest

from growthdash.core.evolution.costs import Cost
from growthdash.core.evolution.fitness import invasion_fitness, selection
from growthdash.core.evolution.landscape import landscape, zero_lines
from growthdash.core.evolution.manifold import ess_manifold
from growthdash.core.population.equilibrium import equilibrium
from growthdash.core.population.model import Model
from tests.core.evolution import plain


def points(land, trait, kind):
    (line,) = (line for line in land.isoclines if (line.trait, line.kind) == (trait, kind))
    drawn = np.isfinite(line.phi)
    return line.phi[drawn], line.zeta[drawn]


@pytest.mark.parametrize(("kappa", "halfway"), [(0.3, 0.770299), (0.9, 0.130567)])
def test_the_ess_manifold(kappa, halfway):
    model = Model(kappa=kappa)
    best = ess_manifold(model)
    assert best.feeding_level == pytest.approx(0.18929854, abs=5e-9)
    assert best.resource == pytest.approx(0.03268996, abs=5e-9)
    assert best.asymptotic_length == pytest.approx(2.8787918, abs=5e-8)
    phi, zeta = points(landscape(model, Cost()), "both", "stable")
    assert zeta[phi == 0.5] == pytest.approx([halfway], abs=5e-7)
    lengths = (phi * best.feeding_level + (1 - phi) * zeta) * 20 * kappa
    np.testing.assert_allclose(lengths, best.asymptotic_length, rtol=1e-9)


@pytest.mark.parametrize("kappa", [0.3, 0.9])
def test_without_cost_the_main_isoclines_coincide(kappa):
    model = Model(kappa=kappa)
    cells = landscape(model, Cost()).cells
    of_phi = zero_lines(model, Cost(), cells, lambda at, _: at.gradient_phi)
    of_zeta = zero_lines(model, Cost(), cells, lambda at, _: at.gradient_zeta)
    trivial = plain.feeding_level(model, Cost(), 1.0, 0.0)
    main_phi = of_phi[:, np.abs(of_phi[1] - trivial) > 1e-6]
    main_zeta = of_zeta[:, of_zeta[0] < 0.99]
    assert main_phi.shape[1] > 100
    np.testing.assert_allclose(np.sort(main_phi), np.sort(main_zeta), atol=1e-9)
    np.testing.assert_allclose(points(landscape(model, Cost()), "phi", "neutral")[1], trivial)


@pytest.mark.parametrize("kappa", [0.3, 0.9])
@pytest.mark.parametrize("cost", plain.COSTS[1:])
def test_stable_isoclines_are_fitness_peaks_in_their_own_trait(kappa, cost):
    model = Model(kappa=kappa)
    land = landscape(model, cost)
    kinds = {(line.trait, line.kind) for line in land.isoclines}
    assert kinds == {("phi", "stable"), ("zeta", "stable"), ("zeta", "neutral")}
    for trait, step in zip(("phi", "zeta"), 1e-3 * np.eye(2), strict=True):
        on = np.array(points(land, trait, "stable"))
        for mutant in (on + step[:, None], on - step[:, None]):
            fitness = invasion_fitness(model, cost, resident=tuple(on), mutant=tuple(mutant))
            assert (fitness < 0).all()


@pytest.mark.parametrize("kappa", [0.3, 0.9])
@pytest.mark.parametrize("cost", plain.COSTS[1:])
def test_the_valley_floor_slopes_towards_the_cheap_end(kappa, cost):
    model = Model(kappa=kappa)
    land = landscape(model, cost)
    phi, zeta = points(land, "zeta", "stable")
    gradient = selection(model, cost, phi=phi, zeta=zeta).gradient_phi
    assert (np.sign(gradient) == (-1 if cost.trend == "rising" else 1)).all()
    assert land.lowest[2] <= np.nanmin(land.cells.resource)
    assert land.lowest[0] == 0 if cost.trend == "rising" else land.lowest[1] in (0, 1)


def test_the_isoclines_of_plasticity_merge_as_in_figure_5_3b():
    phi, _ = points(landscape(Model(kappa=0.9), Cost(size=0.4, trend="falling")), "phi", "stable")
    assert phi.min() > 0.2


def test_heights_and_viability_are_those_of_the_population_model():
    land = landscape(Model(K=0.1), Cost())
    for row, column in np.random.default_rng(3).integers(101, size=(40, 2)):
        steady = equilibrium(Model(K=0.1, phi=column / 100, zeta=row / 100))
        assert land.viable[row, column] == steady.persists
        need = steady.required_resource or np.nan
        assert land.cells.resource[row, column] == pytest.approx(need, nan_ok=True)
    assert all(np.nanmax(line.resource) < 0.1 for line in land.isoclines)


@pytest.mark.parametrize("model", [Model(K=0.03), Model(kappa=0.1)])
def test_a_barren_landscape_has_no_lines(model):
    land = landscape(model, Cost(size=0.4))
    assert (land.viable.any(), land.isoclines, land.lowest) == (False, [], None)


def test_there_is_no_manifold_below_its_resource():
    assert ess_manifold(Model(K=0.03)) is None
