import numpy as np
import pytest
from scipy import optimize

from growthdash.core.growth.curves.comparison import compare_groups, rank_curves
from growthdash.core.growth.curves.models import CURVES, ERRORS
from growthdash.core.growth.curves.sample import summarise
from growthdash.errors import InputError
from tests.core.growth.curves.samples import TEXTBOOK, classic, draw


def test_ranking_finds_the_curve_and_error_that_made_the_data():
    formula, truth = TEXTBOOK["logistic"]
    age = np.resize(np.arange(1.0, 11), 2000)
    length = formula(age, *truth) * np.random.default_rng(1).lognormal(0, 0.08, age.size)
    rows = rank_curves(summarise(age, length), errors=ERRORS).rows
    assert len(rows) == 10
    assert (rows[0].fit.model, rows[0].fit.error) == ("logistic", "multiplicative")
    assert rows[0].fit.aicc - rows[0].fit.aic == pytest.approx(2 * 4 * 5 / 1995)
    assert sum(row.akaike_weight for row in rows) == pytest.approx(1)


def test_ranking_says_why_a_curve_is_absent():
    ranking = rank_curves(summarise(*draw(np.random.default_rng(2), 30, ages=(1, 3))))
    assert len(ranking.rows) == 3
    assert "4 different ages" in ranking.skipped["schnute"]
    assert not rank_curves(summarise(*draw(np.random.default_rng(2), 5))).rows


def test_hake_sexes_differ_in_asymptote_but_not_in_t0(shared_data):
    comparison = compare_groups({sex: classic(shared_data, "Kimura", sex) for sex in "FM"})
    p_values = {test.hypothesis: test.p_value for test in comparison.tests}
    assert p_values["Same L∞"] < 0.01
    assert p_values["Same t₀"] > 0.2
    assert [test.degrees_of_freedom for test in comparison.tests] == [3, 1, 1, 1]


@pytest.mark.parametrize("model", CURVES)
def test_statistics_agree_with_scipy_on_the_individual_fish(model):
    formula, truth = TEXTBOOK[model]
    random = np.random.default_rng(3)
    age = np.resize(np.arange(1.0, 11), 150)
    lengths = [formula(age, *truth) * k + random.normal(0, 8, age.size) for k in (1, 1.03, 0.98)]
    keys = list(CURVES[model].parameters)

    def squares(shared):
        tied = np.isin(keys, shared)

        def residuals(values):
            rows = values.reshape(3, -1)
            curves = [formula(age, *np.where(tied, rows[0], row)) for row in rows]
            return np.ravel(np.subtract(curves, lengths))

        return 2 * optimize.least_squares(residuals, np.tile(truth, 3), x_scale="jac").cost

    samples = {str(group): summarise(age, length) for group, length in enumerate(lengths)}
    tests = compare_groups(samples, model).tests
    expected = [450 * np.log(squares(test.shared) / squares([])) for test in tests]
    assert len(tests) == len(keys) + 1
    assert [test.statistic for test in tests] == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(("fish", "spread_of_weights"), [(12, 0), (200, 0.7)])
@pytest.mark.slow
def test_equal_groups_are_called_different_5_times_in_100(fish, spread_of_weights):
    random = np.random.default_rng(4)

    def group():
        weight = random.lognormal(0, spread_of_weights, fish)
        return summarise(*draw(random, fish, sd=10), weight=weight)

    trials = [compare_groups({"F": group(), "M": group()}).tests[0] for _ in range(150)]
    assert 0.01 < np.mean([test.p_value < 0.05 for test in trials]) < 0.1


def test_a_group_too_small_to_fit_is_named():
    random = np.random.default_rng(5)
    samples = {"F": summarise(*draw(random, 50)), "U": summarise([1, 1], [90, 95])}
    with pytest.raises(InputError, match=r"U: .*only one age"):
        compare_groups(samples)
    comparison = compare_groups(samples | {"M": summarise(*draw(random, 50))})
    assert list(comparison.fits) == ["F", "M"]
    assert list(comparison.skipped) == ["U"]


def test_a_group_without_an_asymptote_leaves_the_test_of_the_whole_curve():
    age, length = draw(np.random.default_rng(6), 50)
    comparison = compare_groups({"A": summarise(age, length), "B": summarise(age, 50 + age**2)})
    assert [test.hypothesis for test in comparison.tests] == ["Same curve"]
    assert "Not every parameter" in comparison.notes[0]
