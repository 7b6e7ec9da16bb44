import numpy as np
import pytest

from growthdash.analyses.fishing.stocks import published_stocks
from growthdash.core.fishing.equilibrium import equilibria
from growthdash.core.fishing.landing_size import yield_map
from growthdash.core.fishing.plasticity import optimum_shift, regret
from growthdash.core.fishing.stock import Stock
from growthdash.core.fishing.yield_curve import good_yield_ranges, yield_curve

STOCKS = published_stocks()


@pytest.mark.parametrize(
    ("name", "phi", "efforts", "best"),
    [
        ("plaice", 0, [3.519], 0),
        ("plaice", 0.5, [3.021], 0),
        ("plaice", 1, [1.265, 1.827, 14.293], 2),
        ("flounder", 0, [2.659], 0),
        ("flounder", 0.5, [1.731], 0),
        ("flounder", 1, [0.494, 14.03, 66.33], 0),
        ("dab", 0, [2.459], 0),
        ("dab", 0.5, [2.031], 0),
        ("sole", 0, [3.669], 0),
        ("sole", 0.5, [3.325], 0),
        ("sole", 1, [1.653, 2.744, 10.977], 2),
    ],
)
def test_reference_extrema(name, phi, efforts, best):
    curve = yield_curve(STOCKS[name], phi)
    assert [each.effort for each in curve.extrema] == pytest.approx(efforts, rel=1e-3)
    assert [each.is_maximum for each in curve.extrema] == [True, False, True][: len(efforts)]
    assert curve.optimum == curve.extrema[best]


@pytest.mark.parametrize(
    ("stock", "phi", "outcome"),
    [
        (STOCKS["dab"], 1, "no-landings"),
        (Stock(l_landing=800), 0, "no-landings"),
        (Stock(l_mature=750), 0, "not-viable"),
        (Stock(K=2), 0, "not-viable"),
        (Stock(l_gear=600, l_landing=450), 0, "still-rising"),
    ],
)
def test_no_optimum_is_invented(stock, phi, outcome):
    curve = yield_curve(stock, phi)
    assert (curve.outcome, curve.optimum, good_yield_ranges(stock, curve)) == (outcome, None, ())


def test_the_efforts_giving_95_percent_of_msy_can_be_two_ranges():
    stock, phi = Stock(l_landing=285, l_gear=285, steepness=0.1), 0.9
    curve = yield_curve(stock, phi)
    ranges = good_yield_ranges(stock, curve)
    assert len(ranges) == 2
    at_ends = equilibria(stock, phi, np.ravel(ranges)).landings
    np.testing.assert_allclose(at_ends, 0.95 * curve.optimum.landings, rtol=1e-6)


def test_the_optimum_jumps_where_two_peaks_are_equally_high():
    (jump,) = optimum_shift(Stock()).jumps
    low, _, high = yield_curve(Stock(), jump.phi).extrema
    assert low.landings == pytest.approx(high.landings, rel=1e-3)
    assert (jump.before, jump.after) == pytest.approx((low.effort, high.effort), rel=0.02)


def test_the_safest_effort_beats_a_dense_search():
    found = regret(Stock(), 0, 1)
    efforts = np.geomspace(0.3, 20, 300)
    curves = np.array([equilibria(Stock(), phi, efforts).landings for phi in found.phis])
    worst = (1 - curves / curves.max(axis=1, keepdims=True)).max(axis=0)
    assert worst.min() - 2e-3 < found.safest_loss < worst.min() + 1e-4
    assert np.diag(found.loss) == pytest.approx(0, abs=1e-9)
    fixed_managed_as_plastic = 1 - np.interp(14.293, efforts, curves[0]) / curves[0].max()
    assert found.loss[0, -1] == pytest.approx(fixed_managed_as_plastic, abs=1e-3)


def test_regret_leaves_out_plasticities_without_an_optimum():
    assert regret(STOCKS["dab"], 0, 1).left_out[-1] == 1
    assert regret(Stock(l_landing=900), 0, 1) is None


def test_the_map_moves_the_gear_with_the_landing_size():
    surface = yield_map(Stock(l_gear=250), 0.5)
    size = surface.sizes[10]
    row = equilibria(Stock(l_landing=size, l_gear=size - 20), 0.5, surface.efforts).landings
    np.testing.assert_allclose(np.nan_to_num(surface.landings[10]), row)
    assert np.isnan(surface.landings[10, -1])
