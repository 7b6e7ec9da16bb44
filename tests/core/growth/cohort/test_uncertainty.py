"""Intervals and tests keep their promised error rates on simulated surveys."""

import numpy as np
import pytest

from growthdash.core.growth.cohort.cells import tabulate
from growthdash.core.growth.cohort.fit import compare_asymptotes, fit_cohorts
from tests.core.growth.cohort.surveys import ASYMPTOTE, RATE, SPREAD, select, survey

SURVEYS = 300


def favouring_large_fish(seed, **truth):
    """Fish above 250 are three times as likely to be aged, and weighted to undo that."""
    rows = survey(seed, fish=150, **truth)
    chance = np.where(rows["length"] > 250, 0.9, 0.3) * np.where(rows["age"] > 4, 0.5, 1)
    aged = np.random.default_rng([seed, 1]).random(chance.size) < chance
    return select(rows | {"weight": 1 / chance}, aged)


def coverage(draw):
    rate, asymptote, spread = [], [], []
    for seed in range(SURVEYS):
        fit = fit_cohorts(tabulate(**draw(seed)), yearly=True)
        found = fit.asymptotes
        rate.append(fit.growth_rate.low < RATE < fit.growth_rate.high)
        asymptote.append((found.low < ASYMPTOTE) & (found.high > ASYMPTOTE))
        spread.append(abs(found.spread - SPREAD) < 1.96 * found.spread_standard_error)
    return np.mean(rate), np.mean(asymptote), np.mean(spread)


@pytest.mark.slow
def test_intervals_cover_the_truth_95_times_in_100():
    np.testing.assert_allclose(coverage(survey), 0.95, atol=0.03)


@pytest.mark.slow
def test_robust_intervals_cover_the_truth_under_length_biased_sampling():
    np.testing.assert_allclose(coverage(favouring_large_fish), 0.95, atol=0.03)


def false_alarms(draw):
    surveys = (draw(seed, asymptote=np.full(7, 400)) for seed in range(SURVEYS))
    tests = [compare_asymptotes(tabulate(**rows)) for rows in surveys]
    return np.mean([(test.independent_p_value < 0.05, test.p_value < 0.05) for test in tests], 0)


@pytest.mark.slow
def test_a_constant_asymptote_is_rejected_5_times_in_100():
    for draw in (survey, favouring_large_fish):
        likelihood_ratio, allowing_for_scatter = false_alarms(draw)
        assert 0.02 < likelihood_ratio < 0.09
        # It never takes the scatter to be less than that of independent fish, so errs low here.
        assert 0 < allowing_for_scatter < 0.09
