"""What the traits are said to show: at a common age, together, and in the performance analysis."""

import numpy as np
import pandas as pd
import pytest

from growthdash.analyses.life_history.traits import _accuracy, summary, tables
from growthdash.analyses.life_history.traits.fit import fit_traits
from growthdash.analyses.life_history.traits.performance import PerformanceRequest, trials
from growthdash.analyses.life_history.traits.request import TraitsRequest
from growthdash.analyses.life_history.traits.statistics import difference_p, groups
from growthdash.core.life_history.traits.simulation import draw_plaice, simulate
from growthdash.errors import InputError


def alike_but_for_age(folder, seed, last_ages=(6, 10), count=60):
    """Two lakes with the same fish, of which one lake's were caught younger."""
    random = np.random.RandomState(seed)
    grown = simulate(draw_plaice(2 * count, random, latest=8), 10, random, noise=0.15)
    fish, year = np.indices(grown.weights.shape).reshape(2, -1)
    table = pd.DataFrame({"Fish": fish, "Lake": np.where(fish % 2, "Old", "Young")})
    table = table.assign(Age=year + 1, Weight=grown.weights.ravel())
    path = folder / f"{seed}.csv"
    table[table.Age <= np.take(last_ages, fish % 2)].to_csv(path, index=False)
    return {"data": [str(path)], "group_column": ["Lake"], "unit": ["g"]}


def fitted(query, **more):
    return fit_traits(TraitsRequest.from_query(query | more, paths=True))


@pytest.mark.slow
def test_groups_that_differ_only_in_their_age_at_capture_are_not_told_apart(tmp_path):
    common, whole = [], []
    for seed in range(60):
        result = fitted(alike_but_for_age(tmp_path, seed))
        common.append(tables.group_table(result).iloc[-1, 2:].to_numpy(float))
        whole.append(difference_p([result.estimates["t_mat"][f] for f in groups(result).values()]))
    assert np.mean(np.array(whole) < 0.05) > 0.5
    assert (np.mean(np.array(common) < 0.05, axis=0) <= 0.1).all()


def test_the_common_age_is_the_younger_groups_and_can_be_chosen(tmp_path):
    query = alike_but_for_age(tmp_path, 0)
    result = fitted(query)
    assert (result.common_age, result.compared.fish.ages.max()) == (6, 6)
    assert "up to age 6, in 120 of the 120 fitted fish" in summary._describe_comparison(result)
    assert list(groups(fitted(query, common_age=["8"]).compared)) == ["Old"]
    whole = fitted(query, common_age=["none"])
    assert whole.compared is whole and "All sizes" in summary._describe_comparison(whole)
    for age, cause in (("11", "No fish that reached age 11"), ("2", "enough sizes up to")):
        with pytest.raises(InputError, match=cause):
            fitted(query, common_age=[age])


def test_fish_of_one_age_are_compared_as_they_are(tmp_path):
    result = fitted(alike_but_for_age(tmp_path, 0, last_ages=(9, 9)))
    assert result.compared is result and summary._describe_comparison(result) == ""


def test_the_planted_differences_of_the_example_are_found_at_the_common_age():
    result = fit_traits(TraitsRequest(maintenance=0.47))
    assert tables.group_table(result).iloc[-1, -2:].max() < 1e-6
    fished, reserve = tables.trend_table(result).iloc[:, -1]
    assert fished.value + fished.margin < 0 and abs(reserve.value) < reserve.margin


@pytest.mark.slow
def test_the_example_estimated_together_gives_back_its_maintenance():
    result = fit_traits(TraitsRequest(together=True))
    assert np.median(result.estimates["b"]) == pytest.approx(0.47, rel=0.1)
    assert "fish together" in summary.describe(result)
    assert f"mature at about {np.median(result.estimates['t_mat']):.1f}" in summary.describe(result)
    assert tables.group_table(result).iloc[-1, -2:].max() < 1e-6


def test_the_false_mode_is_said_to_make_the_sum_too_low():
    request = PerformanceRequest()
    error = trials(request)[4]._false_mode_error
    assert -0.4 < error < -0.2
    assert f"b + c is typically {-error:.0%} too low" in summary.describe_performance(
        request, trials(request)
    )


def test_the_errors_correlate_as_in_table_1_of_the_paper():
    found = _accuracy.error_correlations(trials(PerformanceRequest(noise=0.3))[4])
    assert found.loc["a", "b+c"] == pytest.approx(0.94, abs=0.05)
    assert found.loc["a", "b"] > 0.3 and found.loc["b", "c"] < 0


def test_the_table_of_spawning_ages_is_diagonal_without_noise():
    exact, noisy = (
        _accuracy.spawning_ages(trials(PerformanceRequest(noise=noise, simulated_fish=100))[3])
        for noise in (0, 0.3)
    )
    assert exact.to_numpy() == pytest.approx(100 * np.eye(len(exact)))
    assert noisy.sum(axis=1).to_numpy() == pytest.approx(100)
    assert noisy.loc[4, 4] < 90
