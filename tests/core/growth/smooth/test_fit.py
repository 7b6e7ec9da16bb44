"""The smooth cohort model on simulated surveys: gaps, weights, hauls, units and its intervals."""

import dataclasses

import numpy as np
import pytest

from benchmarks.smooth_surveys import DESIGNS, Design, coverage, simulate
from growthdash.core.growth._smooth.fit import fit_smooth
from growthdash.core.growth._smooth.hindcast import hindcast
from growthdash.core.growth._smooth.series import Driver, MeanSizes, mean_sizes
from growthdash.core.growth.cohort.cells import tabulate
from growthdash.errors import InputError
from tests.core.growth.field import SPREAD, field_survey, without

SMALL = Design(years=12, ages=5, fish=60, slope=-30, sd_asymptote=8, ar_driver=0.5)


def test_a_slope_is_found_whatever_the_units():
    survey = simulate(dataclasses.replace(SMALL, years=25, gaps=0.2, thinning=0.4), 1)
    fit = fit_smooth(mean_sizes(tabulate(**survey.rows)), survey.driver, 2)
    assert fit.slope.low < -30 < fit.slope.high < 0
    assert np.isfinite(fit.size.mean).all() and not fit.sizes.sampled.any(axis=1).all()

    metres = tabulate(**survey.rows | {"length": survey.rows["length"] / 1000})
    driver = Driver(years=survey.driver.years, values=5e6 + 1e6 * survey.driver.values)
    other = fit_smooth(mean_sizes(metres), driver, 2)
    assert dataclasses.astuple(other.slope) == pytest.approx(
        np.array(dataclasses.astuple(fit.slope)) / 1e9, rel=0.01, abs=0
    )
    np.testing.assert_allclose(other.forecast.high * 1000, fit.forecast.high, rtol=3e-3)


def test_unequal_weights_count_as_fewer_fish():
    rows = without(field_survey(1, years=5, ages=3, fish=400), "haul", "time_of_year")
    weight = np.resize([1.0, 3.0], rows["age"].size)
    plain, weighted = (mean_sizes(tabulate(**rows, weight=each)) for each in (None, weight))
    assert plain.variance.mean() == pytest.approx(SPREAD**2 / 400, rel=0.05)
    assert weighted.variance.mean() == pytest.approx(1.25 * SPREAD**2 / 400, rel=0.05)


def test_hauls_give_a_years_means_an_error_in_common():
    sizes = mean_sizes(tabulate(**field_survey(2, years=60, ages=4, hauls=10, correlation=0.3)))
    shared = sizes.shared.mean() * sizes.typical.mean() ** 2
    assert shared == pytest.approx(0.3 * SPREAD**2 / 10, rel=0.25)


def test_a_late_survey_is_not_taken_for_good_growth():
    rows = field_survey(3, years=12, ages=5, fish=200, months=1.5)
    dated, undated = (
        fit_smooth(mean_sizes(tabulate(**each))).asymptote.mean[:-1].std()
        for each in (rows, without(rows, "time_of_year"))
    )
    assert dated < 4 and undated > 3 * dated


def test_a_hindcast_knows_nothing_of_later_years():
    survey = simulate(dataclasses.replace(SMALL, years=10), 4)
    checks = hindcast(tabulate(**survey.rows), survey.driver, 2)
    known = survey.rows["year"] <= 1997
    sizes = mean_sizes(tabulate(**{key: column[known] for key, column in survey.rows.items()}))
    then = fit_smooth(sizes, survey.driver.until(1997), 2)
    assert checks.origins.tolist() == [1997, 1998]
    np.testing.assert_allclose(checks.model[0], then.forecast.mean, rtol=1e-4)
    np.testing.assert_allclose(checks.three_year_mean[0, 1], sizes.mean[-3:].mean(axis=0))
    assert [(score.years_ahead, score.years) for score in checks.scores()] == [(1, 2), (2, 1)]


def test_means_that_lie_exactly_on_one_curve_are_fitted():
    ages = np.arange(1, 6)
    mean = np.tile(400 * (1 - np.exp(-0.3 * ages)), (8, 1))
    fit = fit_smooth(MeanSizes(years=np.arange(2000, 2008), ages=ages, mean=mean), ahead=1)
    assert fit.growth_rate.value == pytest.approx(0.3, rel=1e-3)
    np.testing.assert_allclose([fit.forecast.low[0], fit.forecast.high[0]], mean[:2], rtol=1e-2)


@pytest.mark.parametrize(
    ("years", "driver", "message"),
    [
        (4, None, "at least 5 years"),
        (9, (np.arange(1970, 1993), np.arange(23.0)), "values for 3 of the years"),
        (9, (np.arange(1990, 1999), np.r_[np.ones(8), 2]), "does not change"),
    ],
)
def test_what_the_data_cannot_tell_is_refused(years, driver, message):
    sizes = mean_sizes(tabulate(**simulate(dataclasses.replace(SMALL, years=years), 0).rows))
    with pytest.raises(InputError, match=message):
        fit_smooth(sizes, driver and Driver(years=driver[0], values=driver[1]))


@pytest.mark.slow
def test_intervals_hold_the_truth_and_an_unrelated_driver_is_seldom_significant():
    shares = coverage(DESIGNS["30 years, very slow changes"], 150)
    for name in ("r_B", "slope", "yearly asymptote", "1 year ahead", "5 years ahead"):
        assert 0.90 <= shares[name] <= 0.98, name
