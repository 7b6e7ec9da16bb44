from itertools import islice

import numpy as np
import pytest

from growthdash.core.population.characteristic import linearise, root_radius, terms
from growthdash.core.population.equilibrium import equilibrium, replacement_life
from growthdash.core.population.model import Model
from growthdash.core.population.simulation import equilibrium_state, simulate
from growthdash.core.population.stability import roots, stability
from tests.core.population.references import MAIN, persisting_models, printed


def determinant_by_quadrature(m, root):
    """The linearised model integrated over age, with none of the closed forms."""
    steady = equilibrium(m)
    f, mature = steady.feeding_level, steady.age_at_maturity
    slope = m.R_h / (m.R_h + steady.resource) ** 2
    nodes, weights = np.polynomial.legendre.leggauss(150)

    def stretch(age):
        rate = m.r_B + root
        return m.r_B * m.phi * m.kappa * m.l_max * slope * (1 - np.exp(-rate * age)) / rate

    def integrals(start):
        age = start + (m.a_max - start) * (nodes + 1) / 2
        alive = weights * (m.a_max - start) / 2 * np.exp(-m.mu_b * age)
        length = steady.asymptotic_length - steady.growth_investment * np.exp(-m.r_B * age)
        lagged = length**2 * np.exp(-root * age)
        return alive @ length**2, alive @ lagged, alive @ (2 * length * stretch(age))

    fecundity = m.r_F * steady.reproduction_investment
    earlier = stretch(mature) / (m.r_B * (steady.asymptotic_length - m.l_mature))
    area, lagged, larger = integrals(mature)
    s11 = fecundity * lagged - 1
    s12 = m.r_F * (1 - m.kappa * m.phi) * m.l_max * slope * area
    s12 += fecundity * (larger + m.l_mature**2 * np.exp(-m.mu_b * mature) * earlier)
    area, lagged, larger = integrals(0)
    s22 = -m.nu - root - steady.birth_rate * m.I_max * (slope * area + f * larger)
    return s11 * s22 + steady.birth_rate * s12 * m.I_max * f * lagged


@pytest.mark.parametrize(
    ("kappa", "zeta", "phi", "real", "imaginary"),
    [
        (0.3, 1, 0, "0.015580", "0.343710"),
        (0.3, 1, 0.5, "-0.022728", "0.169557"),
        (0.3, 1, 1, "0.176402", "0.649374"),
        (0.3, 0.1, 0.7, "0.298161", "0.717309"),
        (0.9, 0.1, 0.6, "-0.048039", "0.068786"),
    ],
)
def test_reference_leading_roots(kappa, zeta, phi, real, imaginary):
    found = stability(Model(kappa=kappa, zeta=zeta, phi=phi))
    assert found.leading_root == (printed(real), printed(imaginary))


def test_stability_is_lost_and_returns_as_K_rises():
    found = [stability(Model(phi=0.2, K=K)).stable for K in (0.2, 0.5, 2, 3.5)]
    assert found == [True, False, False, True]


def test_an_extinct_population_has_no_root():
    assert stability(Model(K=0.05)).leading_root is None


def test_the_leading_root_is_real_and_slow_just_inside_the_persistence_boundary():
    K = equilibrium(Model(phi=0.5)).resource * (1 + 1e-6)
    real, imaginary = stability(Model(phi=0.5, K=K)).leading_root
    assert -1e-5 < real < 0 == imaginary


@pytest.mark.parametrize("root", [0.3j, -0.05 + 0.1j, 0.2 + 1.1j])
def test_closed_forms_match_quadrature(root):
    for m in islice(persisting_models(2, MAIN), 10):
        c = m.constants()
        s = linearise(replacement_life(c), c)
        p, q = terms(root, s, c)
        assert p + (m.K - s.resource) * q == pytest.approx(determinant_by_quadrature(m, root))


def test_the_argument_principle_finds_no_root_right_of_the_leading_one():
    for m in islice(persisting_models(3, MAIN), 30):
        c = m.constants()
        s = linearise(replacement_life(c), c)
        edge = roots(m)[0].real + 0.002
        height = 3 * root_radius(m.K - s.resource, s, c) + 5
        up = edge + 1j * np.arange(0, height, 0.002)
        path = np.concatenate([up, edge + height * np.exp(1j * np.linspace(np.pi / 2, 0, 2000))])
        values = np.array([terms(z, s, c) for z in path]) @ [1, m.K - s.resource]
        assert np.angle(values[1:] / values[:-1]).sum() == pytest.approx(0, abs=0.1), m


def test_a_small_disturbance_of_the_simulation_grows_or_decays_as_the_leading_root_says():
    judged = ((m, roots(m)[0].real) for m in persisting_models(4, MAIN))
    clear = list(islice(((m, growth) for m, growth in judged if abs(growth) > 0.003), 100))
    assert 20 < sum(growth > 0 for _, growth in clear) < 80
    for m, growth in clear:
        run = simulate(m, days=2500, start=equilibrium_state(m, perturbation=1e-4))
        swing = np.ptp(run.resource[run.time > 2300]) / run.resource[0]
        assert swing > 1e-3 if growth > 0 else swing < 1e-6, (m, growth, swing)
