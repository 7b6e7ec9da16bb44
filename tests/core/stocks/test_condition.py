import numpy as np
import pytest

from growthdash.core.stocks.condition import growth_condition

RATES = np.array([0.1, 0.2, 0.25, 0.5])
SIGNAL = np.array([-1.0, 0, 1])  # mean 0 and standard deviation 1


def test_a_pure_artefact_of_the_growth_rate_is_removed():
    level, scale = 300 + 40 / RATES, 5 + 3 / RATES
    condition = growth_condition(level[:, None] + scale[:, None] * SIGNAL, RATES)
    assert condition.corrected == pytest.approx(np.tile(SIGNAL, (4, 1)))
    assert (condition.level, condition.scale) == (pytest.approx(level), pytest.approx(scale))


def test_series_with_gaps_agree_with_two_plain_regressions():
    random = np.random.default_rng(1)
    asymptote = 400 + random.normal(30, 5, (4, 12)) / RATES[:, None]
    asymptote[0, :5] = asymptote[2, 1:] = np.nan
    known, inverse = ~np.isnan(asymptote), np.tile(1 / RATES[:, None], 12)
    residual = asymptote - np.polyval(np.polyfit(inverse[known], asymptote[known], 1), inverse)
    spreads = np.nanstd(residual[[0, 1, 3]], axis=1, ddof=1)
    corrected = residual / np.polyval(np.polyfit(1 / RATES[[0, 1, 3]], spreads, 1), inverse)
    condition = growth_condition(asymptote, RATES)
    np.testing.assert_allclose(condition.corrected, corrected)
    normalised = (corrected - np.nanmean(corrected)) / np.nanstd(corrected, ddof=1)
    np.testing.assert_allclose(condition.normalised, normalised)


@pytest.mark.parametrize("areas", [1, 2])
def test_too_few_areas_are_each_standardised_alone(areas):
    asymptote = np.full((4, 3), np.nan)
    asymptote[:areas] = [400 + 10 * SIGNAL, 900 - 70 * SIGNAL][:areas]
    asymptote[3, 0] = 555
    condition = growth_condition(asymptote, RATES)
    assert condition.areas == areas
    assert condition.corrected[:areas] == pytest.approx(np.array([SIGNAL, -SIGNAL][:areas]))
    assert np.isnan(condition.corrected[areas:]).all()


def test_a_negative_fitted_spread_never_turns_a_series_over():
    condition = growth_condition(500 + np.outer([200, 10, 8, 6], SIGNAL), RATES)
    assert condition.proportional
    assert (np.diff(condition.corrected) > 0).all()


def test_single_years_give_no_condition():
    condition = growth_condition(np.array([[400.0], [500], [450], [np.nan]]), RATES)
    assert condition.areas == 0
    assert np.isnan(condition.normalised).all()
