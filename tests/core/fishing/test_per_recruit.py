"""Against Beverton & Holt's (1957) closed form, which has a knife-edged gear."""

import numpy as np
import pytest

from growthdash.core.fishing.equilibrium import equilibria
from growthdash.core.fishing.per_recruit import per_recruit_points
from growthdash.core.fishing.stock import Stock

# Everything caught is landed, and the gear is as close to a knife edge as the model allows.
STOCK = Stock(l_landing=0, steepness=1)


def biomass_per_recruit(effort, from_length):
    """Tonne-years above `from_length`, which is no less than the gear's length."""
    s, asymptote = STOCK, STOCK.zeta * STOCK.l_inf
    caught, start = np.log((asymptote - s.l_settle) / (asymptote - np.array([270, from_length])))
    caught, start = caught / s.r_B, start / s.r_B
    total = 0
    for n, omega in enumerate([1, -3, 3, -1]):
        rate = effort + s.mu_b + n * s.r_B
        share = -np.expm1(-rate * (s.a_max - start)) / rate
        total = total + omega * (1 - from_length / asymptote) ** n * share
    survival = np.exp(-s.mu_b * start - effort * (start - caught))
    return 1e-9 * (s.shape * asymptote) ** 3 * survival * total


def test_yield_per_recruit_with_fixed_growth():
    efforts = np.array([0.05, 0.2, 0.5, 1])
    e = equilibria(STOCK, 0, efforts)
    expected = efforts * biomass_per_recruit(efforts, 270)
    np.testing.assert_allclose(e.landings / e.settlers, expected, rtol=2e-4)


def test_per_recruit_reference_points():
    efforts = np.linspace(0, 1, 200_001)
    yields = efforts * biomass_per_recruit(efforts, 270)
    slope, spawning = np.diff(yields), biomass_per_recruit(efforts, STOCK.l_mature)
    points = per_recruit_points(STOCK)
    assert points.f_max == pytest.approx(efforts[yields.argmax()], rel=2e-4)
    assert points.f_01 == pytest.approx(efforts[np.argmax(slope < 0.1 * slope[0])], rel=2e-4)
    assert points.f_spr40 == pytest.approx(efforts[np.argmax(spawning < 0.4 * spawning[0])], 2e-4)


def test_fish_that_are_never_landed_or_mature_have_no_points():
    points = per_recruit_points(Stock(l_inf=250))
    assert (points.f_01, points.f_max, points.f_spr40) == (None, None, None)
