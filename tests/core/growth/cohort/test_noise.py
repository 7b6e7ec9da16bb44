"""Errors that allow for scatter, hauls and dates. The headline's own tests are in analyses."""

import numpy as np
import pytest

from growthdash.core.growth.cohort.cells import tabulate
from growthdash.core.growth.cohort.fit import compare_asymptotes, fit_cohorts
from tests.core.growth.cohort.surveys import codes
from tests.core.growth.field import field_survey, without


def test_equal_hauls_give_the_covariance_of_their_means():
    rows = field_survey(1, years=3, ages=4, fish=30, hauls=10, correlation=0.3)
    means = rows["length"].reshape(3, 4, 3, 10).mean(axis=2)
    hauls = tabulate(**rows).hauls
    np.testing.assert_allclose(hauls.covariance, [np.cov(year) / 10 for year in means])
    assert hauls.effective == pytest.approx([10, 10, 10])


def test_hauls_and_dates_change_the_errors_but_not_the_fit():
    rows = field_survey(2, correlation=0.2, months=1)
    told = fit_cohorts(tabulate(**rows), yearly=True)
    plain = fit_cohorts(tabulate(**without(rows, "haul", "time_of_year")), yearly=True)
    assert told.negative_log_likelihood == plain.negative_log_likelihood
    np.testing.assert_array_equal(told.asymptotes.mean, plain.asymptotes.mean)
    np.testing.assert_array_equal(told.independent.asymptotes.low, plain.independent.asymptotes.low)
    assert np.all(told.asymptotes.standard_error > plain.asymptotes.standard_error)
    assert (told.hauls, plain.hauls) == (300, 0)
    assert codes(told) - codes(plain) == {"dates-vary"}


def test_errors_grow_with_the_root_of_the_dispersion():
    fit = fit_cohorts(tabulate(**without(field_survey(3, scatter=2.2), "haul")), yearly=True)
    ratio = fit.asymptotes.standard_error / fit.independent.asymptotes.standard_error
    assert np.median(ratio) == pytest.approx(np.sqrt(fit.dispersion), rel=0.06)


def test_a_year_with_one_haul_is_flagged():
    rows = field_survey(4, years=5)
    rows["haul"][rows["year"] == 2002] = 7
    (flag,) = fit_cohorts(tabulate(**rows), yearly=True).flags
    assert (flag.code, "2002" in flag.message) == ("single-haul", True)


def test_a_change_in_the_spread_alone_is_no_change_in_the_asymptote():
    rows = without(field_survey(5), "haul")
    cell_means = rows["length"].reshape(-1, 60).mean(axis=1).repeat(60)
    wider = (rows["year"] > 2007) & (rows["age"] > 1)
    rows["length"] += 0.5 * wider * (rows["length"] - cell_means)
    test = compare_asymptotes(tabulate(**rows))
    assert test.independent_p_value < 0.001
    assert test.p_value > 0.05
