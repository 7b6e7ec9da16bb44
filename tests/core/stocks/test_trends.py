import numpy as np
import pytest
from scipy import stats

from growthdash.core.stocks.trends import holm, p_value_by_year, regress


def test_a_line_with_gaps_agrees_with_scipy():
    x, y = np.arange(2000.0, 2014), np.random.default_rng(0).normal(size=14)
    x[3] = y[7] = np.nan
    line, known = regress(x, y), ~np.isnan(x + y)
    plain = stats.linregress(x[known], y[known])
    assert line.points == 12
    assert (line.slope, line.intercept, line.standard_error, line.p_value) == pytest.approx(
        (plain.slope, plain.intercept, plain.stderr, plain.pvalue)
    )
    interval = stats.t.interval(0.95, 10, plain.slope, plain.stderr)
    assert (line.low, line.high) == pytest.approx(interval)


def test_two_points_or_one_biomass_give_no_line():
    assert regress(np.array([1.0, 2, np.nan]), np.array([1.0, 3, 2])) is None
    assert regress(np.zeros(4), np.arange(4.0)) is None


def test_holm_steps_down_and_never_reverses_the_order():
    adjusted = holm(np.array([0.04, 0.01, 0.03, 0.005, 0.6, 0.9]))
    assert adjusted == pytest.approx([0.12, 0.05, 0.12, 0.03, 1, 1])


def test_only_the_test_by_year_keeps_its_level_when_areas_share_their_years():
    random, years = np.random.default_rng(0), np.tile(np.arange(14.0), (8, 1))
    samples = random.normal(size=(1000, 8, 14)) + random.normal(size=(1000, 1, 14))
    assert np.mean([regress(years, y).p_value < 0.05 for y in samples]) > 0.25
    assert 0.03 < np.mean([p_value_by_year(years, y) < 0.05 for y in samples]) < 0.07
