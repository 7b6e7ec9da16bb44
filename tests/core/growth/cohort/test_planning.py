"""The plan against surveys of single fish that are drawn and fitted in full."""

import numpy as np
import pytest

from growthdash.core.growth.cohort._planning import SELECTIONS, plan_survey
from growthdash.core.growth.cohort.cells import tabulate
from growthdash.core.growth.cohort.fit import compare_asymptotes, fit_cohorts
from growthdash.core.growth.cohort.options import CohortOptions
from growthdash.errors import InputError
from tests.core.growth.field import ASYMPTOTE, field_survey, without

SHAPE = {"years": 10, "ages": 6}


def plan(rows, change=-0.04, years=3):
    return plan_survey(tabulate(**rows), CohortOptions(), change=change, years=years)


def kept_promises(correlation, change, pilots):
    """Plan from each pilot and make ten such surveys: their power, and margin ÷ the plan's."""
    noise, found, errors = SHAPE | {"correlation": correlation}, [], []
    for pilot in range(pilots):
        own = plan(field_survey(pilot, fish=40, **noise), change)
        hauls = round(own.needed / 12)
        size = {"fish": 2 * hauls, "hauls": hauls, "change": change * ASYMPTOTE}
        truth = ASYMPTOTE * (1 + change * (np.arange(9) >= 6))
        for seed in range(10):
            test = compare_asymptotes(tabulate(**field_survey([pilot, seed, 1], **noise, **size)))
            found.append(test.p_value < 0.05)
            margin = np.interp(own.needed, own.fish, own.margin)
            errors.append((test.yearly.asymptotes.mean[0] / truth - 1) / margin)
    return np.mean(found), 1.96 * np.median(np.std(errors, axis=0))


@pytest.mark.slow
@pytest.mark.parametrize(("correlation", "change"), [(0, -0.025), (0.15, -0.05)])
def test_the_planned_number_of_fish_finds_the_change_four_times_in_five(correlation, change):
    power, margin = kept_promises(correlation, change, pilots=12)
    assert power == pytest.approx(0.8, abs=0.1)
    assert margin == pytest.approx(1, abs=0.15)


def test_no_change_is_found_no_more_often_than_the_level_of_the_test():
    assert plan(field_survey(0, correlation=0.1, **SHAPE), change=0).power.max() < 0.065


def test_scatter_that_more_fish_do_not_remove_sets_a_limit():
    rows = without(field_survey(1, fish=200, untidy=True, scatter=4, **SHAPE), "haul")
    assert plan(rows, -0.03).needed == np.inf
    assert np.isfinite(plan(rows, -0.3).needed)


def test_the_bias_of_a_selective_gear_is_that_of_selected_fish():
    rows = without(field_survey(2, fish=1500, **SHAPE), "haul")
    youngest, oldest = (rows["length"][rows["age"] == age].mean() for age in (1, 6))
    chance = np.maximum(1 + (rows["length"] - youngest) / (oldest - youngest), 0)
    plain, selected = (fit_cohorts(tabulate(**rows, count=n), yearly=False) for n in (None, chance))
    found, place = plan(rows), SELECTIONS.index(2)
    ratio = selected.asymptotes.mean[0, 0] / plain.asymptotes.mean[0, 0]
    assert found.asymptote_bias[place] == pytest.approx(ratio - 1, rel=0.1)
    ratio = selected.growth_rate.value / plain.growth_rate.value
    # Weighting the same fish otherwise moves an estimate by a part of its standard error.
    noise = plain.growth_rate.standard_error / plain.growth_rate.value / 2
    assert found.rate_bias[place] == pytest.approx(ratio - 1, abs=noise)
    assert found.asymptote_bias[0] < 0 < found.asymptote_bias[-1]


def test_a_change_needs_earlier_years_to_differ_from():
    with pytest.raises(InputError, match="Let it last fewer years"):
        plan(field_survey(0, years=4))
