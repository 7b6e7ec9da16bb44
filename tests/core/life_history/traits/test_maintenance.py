import numpy as np
import pytest
from scipy.integrate import quad

from growthdash.core.life_history.traits.maintenance import fit_population, means_at_age
from growthdash.core.life_history.traits.settings import Settings
from growthdash.errors import InputError
from tests.core.life_history.traits import plain

TRAITS = (4.84, 0.47, 0.40, 3.6)
AGES = np.arange(1.0, 11)


def investment(ages):
    spent = [quad(plain.weight, max(age - 1, 3.6), max(age, 3.6), TRAITS)[0] for age in ages]
    return means_at_age(np.array(ages, dtype=float), TRAITS[2] * np.array(spent))


@pytest.mark.parametrize("ages", [AGES, [7]])
def test_the_mean_fish_is_recovered(ages):
    weight = means_at_age(AGES, plain.weight(AGES, *TRAITS))
    assert fit_population(weight, investment(ages), Settings()).traits == pytest.approx(
        TRAITS, 1e-5
    )


def test_investment_gives_maintenance_when_spread_in_maturation_hides_the_bend():
    fish = [plain.weight(AGES, *TRAITS[:3], t_mat) for t_mat in np.linspace(2.1, 5.1, 30)]
    weight = means_at_age(np.tile(AGES, 30), np.concatenate(fish))
    found = fit_population(weight, investment([6, 7, 8, 9, 10]), Settings())
    assert found.maintenance == pytest.approx(0.47, rel=0.15)


def test_without_any_investment_the_cause_is_named():
    weight = means_at_age(AGES, plain.weight(AGES, *TRAITS))
    with pytest.raises(InputError, match="reproductive investment"):
        fit_population(weight, investment([1, 2]), Settings())
