import itertools

import numpy as np
import pytest
from scipy import stats

from growthdash.core.stocks import _within_areas as within


def plain_fit(x, y, own, shared, ratio):
    """Generalised least squares from the whole covariance matrix, with a column for each area."""
    known = ~np.isnan(y)
    area, year = np.nonzero(known)
    lag = np.abs(year[:, None] - year)
    covariance = (area[:, None] == area) * own**lag + ratio * shared**lag
    design, inverse = np.column_stack([x[known], np.eye(len(y))[area]]), np.linalg.inv(covariance)
    information = design.T @ inverse @ design
    beta = np.linalg.solve(information, design.T @ inverse @ y[known])
    residual, freedom = y[known] - design @ beta, len(design) - len(beta)
    squares = residual @ inverse @ residual
    likelihood = (np.linalg.det(covariance) * np.linalg.det(information) * squares**freedom) ** -0.5
    error = np.sqrt(squares / freedom * np.linalg.inv(information)[0, 0])
    return likelihood, beta[0], error, freedom


def test_the_common_slope_agrees_with_dense_matrices():
    random = np.random.default_rng(0)
    x = random.normal(size=(3, 8))
    y = 0.4 * x + random.normal(size=(3, 8)) + random.normal(size=8) + random.normal(size=(3, 1))
    y[0, :3] = y[1, 4] = np.nan
    grid = np.array(list(itertools.product(*2 * [within._AUTOCORRELATIONS], within._RATIOS)))
    weight, slope, error, freedom = np.array([plain_fit(x, y, *point) for point in grid]).T
    excess = grid[:, 1] - grid[:, 0]
    weight *= stats.norm.pdf(excess / np.where(excess > 0, 0.4, 0.2))
    weight /= weight.sum()

    def below(value):
        return weight @ stats.t.cdf(value, freedom, slope, error)

    found = within.slopes_within_areas(x[None], y[None])[0, None]
    p_value = 2 * min(below(0), 1 - below(0))
    assert (found.value, found.p_value) == pytest.approx((weight @ slope, p_value), rel=1e-4)
    assert list(map(below, found.interval())) == pytest.approx([0.025, 0.975], abs=1e-5)


def test_without_autocorrelation_one_area_gets_the_ordinary_test(monkeypatch):
    monkeypatch.setattr(within, "_AUTOCORRELATIONS", np.zeros(1))
    x, y = np.random.default_rng(0).normal(size=(2, 1, 1, 9))
    found, plain = within.slopes_within_areas(x, y)[0, 0], stats.linregress(x[0, 0], y[0, 0])
    assert (found.value, found.p_value) == pytest.approx((plain.slope, plain.pvalue))


@pytest.mark.parametrize(("slope", "found"), [(0.0, False), (2.0, True)])
def test_points_on_one_line_give_numbers(slope, found):
    x = np.tile(np.arange(6.0), (1, 2, 1))
    for each in within.slopes_within_areas(x, slope * x).values():
        assert (each.p_value < 0.05) == found
        assert each.interval() == pytest.approx((slope, slope), abs=1e-3)


def test_two_years_in_each_of_two_areas_are_just_enough():
    x, y = np.random.default_rng(0).normal(size=(2, 1, 2, 2))
    (slope,) = within.slopes_within_areas(x, y).values()
    assert slope.freedom == 1
