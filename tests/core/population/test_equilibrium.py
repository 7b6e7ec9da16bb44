from itertools import islice

import numpy as np
import pytest
from scipy.integrate import quad

from growthdash.core.population.equilibrium import equilibrium
from growthdash.core.population.model import Model
from tests.core.population.references import persisting_models, printed


@pytest.mark.parametrize(
    ("kappa", "zeta", "phi", "resource", "births", "age", "limit"),
    [
        (0.3, 1, 0, "0.06259701398", "4.988302e-4", "2.639304", "reproduction"),
        (0.3, 1, 0.5, "0.03641200599", "2.12304e-3", "6.158892", "reproduction"),
        (0.3, 1, 1, "0.10008830593", "1.84411e-3", "47.910514", "growth"),
        (0.3, 0.1, 0.7, "0.17285895588", "1.13885e-3", "53.470735", "growth"),
        (0.9, 0.1, 0.6, "0.03288906281", "3.87282e-3", "13.153971", "growth"),
    ],
)
def test_reference_equilibria(kappa, zeta, phi, resource, births, age, limit):
    found = equilibrium(Model(kappa=kappa, zeta=zeta, phi=phi))
    assert found.resource == printed(resource)
    assert found.birth_rate == printed(births)
    assert found.age_at_maturity == printed(age)
    assert found.limited_by == limit


def test_too_little_food_leaves_the_resource_alone():
    found = equilibrium(Model(kappa=0.9, zeta=1, phi=0.5))
    assert (found.persists, found.resource, found.adults) == (False, 0.5, 0.0)
    assert found.required_resource == printed("0.63949577")


def test_animals_that_cannot_mature_need_more_than_any_food():
    assert equilibrium(Model(phi=0, zeta=0.1)).required_resource is None


@pytest.mark.parametrize(
    ("fixed", "key", "value"),
    [
        ({"kappa": 0.3, "zeta": 1}, "phi", 0.641668),
        ({"kappa": 0.9, "zeta": 0.1}, "phi", 0.671152),
        ({"phi": 1}, "kappa", 0.760384),
    ],
)
def test_limitation_changes_at_the_reference_value(fixed, key, value):
    sides = [equilibrium(Model(**fixed, **{key: value + shift})) for shift in (-5e-7, 5e-7)]
    assert {side.limited_by for side in sides} == {"growth", "reproduction"}


@pytest.mark.parametrize("m", list(islice(persisting_models(1), 40)))
def test_quadrature_finds_replacement_and_a_balanced_resource(m):
    found = equilibrium(m)
    f, mature = found.resource / (m.R_h + found.resource), found.age_at_maturity
    asymptote = (m.phi * f + (1 - m.phi) * m.zeta) * m.kappa * m.l_max

    def length(age):
        return asymptote - (asymptote - m.l_birth) * np.exp(-m.r_B * age)

    def total(power, start, end):
        return quad(lambda age: length(age) ** power * np.exp(-m.mu_b * age), start, end)[0]

    assert length(mature) == pytest.approx(m.l_mature)
    assert m.r_F * (f * m.l_max - asymptote) * total(2, mature, m.a_max) == pytest.approx(1)
    eaten = m.I_max * f * found.birth_rate * total(2, 0, m.a_max)
    assert eaten == pytest.approx(m.nu * (m.K - found.resource))
    assert found.juveniles == pytest.approx(found.birth_rate * total(0, 0, mature))
    assert found.adults == pytest.approx(found.birth_rate * total(0, mature, m.a_max))
