import numpy as np
import pandas as pd
import pytest

from growthdash.core.growth.cohort.cells import tabulate
from growthdash.core.growth.cohort.fit import (
    compare_asymptotes,
    environmental_limitation,
    fit_cohorts,
    jackknife,
)
from growthdash.core.growth.cohort.options import CohortOptions
from growthdash.errors import InputError
from tests.core.growth.cohort.surveys import ASYMPTOTE, RATE, codes, select, survey

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def yearly_fit(rows, **options):
    return fit_cohorts(tabulate(**rows), CohortOptions(**options), yearly=True)


def assert_recovers(fit, truth):
    assert fit.converged
    assert abs(fit.growth_rate.value - RATE) < 3.5 * fit.growth_rate.standard_error
    assert (abs(fit.asymptotes.mean - truth) < 3.5 * fit.asymptotes.standard_error).all()
    assert fit.asymptotes.standard_error.max() < 15


@pytest.fixture(scope="module")
def plaice(shared_data):
    table = pd.read_csv(shared_data / "datras" / "plaice_bts_q3.csv")
    columns = {"age": "Age", "length": "Length_mm", "year": "Year", "count": "N"}
    return {role: table[header].to_numpy() for role, header in columns.items()}


def test_plaice_matches_the_reference_fits(plaice):
    both = compare_asymptotes(tabulate(**select(plaice, plaice["age"] > 0)))
    constant, yearly = both.constant, both.yearly
    assert (constant.fish, constant.parameter_count, yearly.parameter_count) == (44722, 81, 137)
    assert constant.negative_log_likelihood == pytest.approx(233419.280, abs=1e-3)
    assert constant.growth_rate.value == pytest.approx(0.250194, abs=1e-6)
    assert constant.asymptotes.mean == pytest.approx(408.86, abs=0.01)
    assert yearly.negative_log_likelihood == pytest.approx(232079.414, abs=1e-3)
    assert yearly.growth_rate.value == pytest.approx(0.273793, abs=1e-6)
    # From the finite-difference Hessian of the plain version in benchmarks/cohort_fit.py.
    assert yearly.independent.growth_rate.standard_error == pytest.approx(0.00349, abs=2e-5)
    expected = [478.16, 413.89, 376.36]
    assert yearly.asymptotes.mean[0, [0, 10, 28]] == pytest.approx(expected, abs=0.01)
    assert yearly.aic == pytest.approx(2 * (232079.414 + 137), abs=0.01)
    assert both.degrees_of_freedom == 56
    assert both.p_value < 0.001
    assert codes(yearly) == {"overdispersed"}


def test_the_lone_plaice_of_age_0_is_flagged_and_does_not_pin_its_cohort(plaice):
    fit = yearly_fit(plaice)
    (flag,) = (flag for flag in fit.flags if flag.code == "thin-cohort-start")
    assert "age 0 in 1990" in flag.message
    assert fit.converged
    assert 0.24 < fit.growth_rate.value < 0.3
    assert fit.length_at_age.standard_deviation.min() > 3
    assert np.isfinite(fit.asymptotes.standard_error).all()


def test_haddock_matches_the_reference_fit(shared_data):
    table = pd.read_csv(shared_data / "datras" / "nsibts_smalk.zip").query(
        "Species == 'Melanogrammus aeglefinus' and Quarter == 1 and Area == 1 and 1 <= Age <= 6"
    )
    fit = yearly_fit(
        {"age": table.Age, "length": table.LngtClass, "year": table.Year}
        | {"count": table.CANoAtLngt}
    )
    assert (fit.fish, fit.parameter_count) == (15206, 65)
    assert fit.negative_log_likelihood == pytest.approx(78217.185, abs=1e-3)
    assert fit.growth_rate.value == pytest.approx(0.393500, abs=1e-6)
    assert fit.asymptotes.mean[0, [0, -1]] == pytest.approx([442.27, 546.70], abs=0.01)


def test_a_well_sampled_survey_is_recovered_without_flags():
    fit = yearly_fit(survey(0, fish=400))
    assert_recovers(fit, ASYMPTOTE)
    assert fit.flags == ()
    grid = fit.length_at_age
    np.testing.assert_allclose(grid.observed_mean - grid.mean, grid.residual)
    np.testing.assert_allclose(grid.standard_deviation, grid.observed_standard_deviation, 0.15)


def test_the_unit_of_length_does_not_matter():
    rows = survey(0)
    millimetres, metres = yearly_fit(rows), yearly_fit(rows | {"length": rows["length"] / 1000})
    np.testing.assert_allclose(metres.asymptotes.high * 1000, millimetres.asymptotes.high, 1e-6)


def test_counts_narrow_the_intervals_but_the_size_of_weights_does_not():
    rows = survey(0)
    weight = np.random.default_rng(0).uniform(1, 3, rows["age"].size)
    once, fourfold = yearly_fit(rows), yearly_fit(rows | {"count": np.full(weight.size, 4)})
    errors = [fit.independent.growth_rate.standard_error for fit in (once, fourfold)]
    assert errors[1] == pytest.approx(errors[0] / 2)
    # Copies of a fish say nothing new, and the scatter of the means shows it. That scatter is
    # this sample's own, which by chance differs from the expected one.
    scatter = np.sqrt(once.dispersion)
    assert fourfold.growth_rate.standard_error == pytest.approx(errors[0] * scatter, rel=0.05)
    small, large = (yearly_fit(rows | {"weight": weight * scale}) for scale in (1, 1e6))
    assert large.aic == pytest.approx(small.aic)
    assert large.growth_rate.standard_error == pytest.approx(small.growth_rate.standard_error)
    assert small.effective_parameters > small.parameter_count


def test_no_shrink_recovers_a_bad_year_in_which_large_fish_keep_their_length():
    truth = np.array([400, 420, 400, 220, 400, 380, 400])
    rows = survey(2, asymptote=truth, fish=400, no_shrink=True)
    held, free = yearly_fit(rows, no_shrink=True), yearly_fit(rows)
    assert_recovers(held, truth)
    mean = held.length_at_age.mean
    assert (mean[1:, 1:] >= mean[:-1, :-1]).all()
    assert held.aic < free.aic - 100


def test_shrinking_cohorts_are_flagged():
    rows = survey(2, asymptote=np.array([400, 400, 200, 400]))
    assert "shrinking" in codes(yearly_fit(rows))


def test_age_groups_get_their_own_asymptotes():
    fit = yearly_fit(survey(3, older=60, fish=1000), age_breaks=(3,))
    assert fit.asymptotes.groups == ("age < 3", "age ≥ 3")
    assert_recovers(fit, np.array([ASYMPTOTE, ASYMPTOTE + 60]))


def test_a_length_break_between_two_ages_equals_the_age_break():
    rows = survey(3, older=60, fish=400)
    by_age, by_length = yearly_fit(rows, age_breaks=(3,)), yearly_fit(rows, length_breaks=(222,))
    mean = by_age.length_at_age.mean
    assert mean[:, 1].max() < 222 < mean[:, 2].min()
    np.testing.assert_allclose(by_length.asymptotes.mean, by_age.asymptotes.mean, 1e-4)


def test_a_group_without_fish_is_flagged_and_costs_no_parameters():
    plain, fit = yearly_fit(survey(0)), yearly_fit(survey(0), age_breaks=(30,))
    assert np.isnan(fit.asymptotes.mean[1]).all()
    assert "asymptote-unidentified" in codes(fit)
    assert fit.aic == pytest.approx(plain.aic)


@pytest.mark.parametrize(
    "options",
    [
        {"age_breaks": (3,), "length_breaks": (200,)},
        {"age_breaks": (4, 4)},
        {"length_breaks": (np.nan,)},
        {"age_breaks": tuple(range(10))},
    ],
)
def test_impossible_groups_are_refused(options):
    with pytest.raises(InputError, match=r"[Gg]roup"):
        CohortOptions(**options)


def test_the_years_around_a_gap_share_their_weighted_mean_asymptote():
    rows = survey(4, fish=400)
    fit = yearly_fit(select(rows, rows["year"] != 2003))
    truth = ASYMPTOTE.copy()
    truth[2:4] = np.average(truth[2:4], weights=[np.exp(-RATE), 1])
    assert_recovers(fit, truth)
    assert codes(fit) == {"years-without-samples"}
    assert np.isnan(fit.length_at_age.observed_mean[3]).all()
    assert np.isfinite(fit.length_at_age.mean[3, 1:]).all()


def test_two_ages_cannot_separate_the_rate_from_yearly_asymptotes():
    fit = yearly_fit(survey(5, ages=2))
    assert "growth-rate-unidentified" in codes(fit)
    assert np.isnan(fit.growth_rate.value)
    assert np.isnan(fit.asymptotes.mean).all()


def test_growth_that_does_not_slow_has_no_asymptote():
    rows = survey(6)
    rows["length"] = np.random.default_rng(6).normal(100 + 10 * rows["age"] ** 2, 10)
    fit = fit_cohorts(tabulate(**rows), yearly=False)
    assert "does not slow" in fit.flags[0].message
    assert np.isnan(fit.asymptotes.mean).all()


def test_two_years_leave_nothing_to_test():
    both = compare_asymptotes(tabulate(**survey(7, asymptote=[400])))
    assert both.degrees_of_freedom == 0
    assert np.isnan(both.p_value)


@pytest.mark.parametrize("seed", range(8))
def test_a_handful_of_fish_gives_a_flagged_fit(seed):
    rows = select(survey(seed, fish=5), np.random.default_rng(seed).permutation(240)[:25])
    options = CohortOptions(no_shrink=seed == 0, length_breaks=(250,) if seed == 1 else ())
    both = compare_asymptotes(tabulate(**rows), options)
    assert np.isfinite(both.yearly.aic)
    assert "few-fish" in codes(both.constant) & codes(both.yearly)


def test_cohorts_that_are_never_seen_twice_are_refused():
    rows = survey(0, ages=3)
    with pytest.raises(InputError, match="No cohort"):
        yearly_fit(select(rows, rows["year"] % 5 == 0))


def test_an_enormous_model_is_refused():
    with pytest.raises(InputError, match="too large"):
        yearly_fit(survey(0, asymptote=np.full(120, 400), ages=80, fish=1))


def test_each_jackknife_row_equals_a_fresh_fit_without_that_year():
    rows = survey(8)
    refits = jackknife(tabulate(**rows))
    assert refits.converged.all()
    for row, year in enumerate(refits.omitted_years):
        fresh = yearly_fit(select(rows, rows["year"] != year))
        covered = np.isin(refits.years, fresh.asymptotes.years)
        assert refits.growth_rate[row] == pytest.approx(fresh.growth_rate.value, rel=1e-4)
        np.testing.assert_allclose(refits.asymptote[row][:, covered], fresh.asymptotes.mean, 1e-4)
        assert np.isnan(refits.asymptote[row][:, ~covered]).all()


def test_the_jackknife_needs_three_years():
    with pytest.raises(InputError, match="three years"):
        jackknife(tabulate(**survey(7, asymptote=[400])))


def test_limitation_is_the_asymptote_over_the_maximum_length():
    asymptotes = yearly_fit(survey(0)).asymptotes
    limitation = environmental_limitation(asymptotes, 780)
    np.testing.assert_allclose(limitation.low * 780, asymptotes.low)
    np.testing.assert_allclose(limitation.spread * 780, asymptotes.spread)
    with pytest.raises(InputError, match="maximum length"):
        environmental_limitation(asymptotes, 0)
