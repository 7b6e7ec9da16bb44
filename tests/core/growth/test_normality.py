import numpy as np
import pytest
from scipy import stats

from growthdash.core.growth._normality import check_normality
from tests.core.growth.field import field_survey, without


def test_one_cell_agrees_with_scipy_whether_or_not_its_fish_are_counted():
    length = np.random.default_rng(0).gamma(9, 20, 80).round(-1)
    classes, count = np.unique(length, return_counts=True)
    least = min(test(length).pvalue for test in (stats.skewtest, stats.kurtosistest))
    for rows in ({"length": length}, {"length": classes, "count": count, "weight": 7.0}):
        found = check_normality(age=1, year=2001, **rows)
        assert found.skewness == pytest.approx([stats.skew(length)])
        assert found.kurtosis == pytest.approx([stats.kurtosis(length)])
        assert found.p_value == pytest.approx([2 * least])


def test_normal_lengths_in_an_untidy_survey_are_seldom_marked():
    marked = []
    for seed in range(100):
        rows = field_survey(seed, years=10, correlation=0.1, untidy=True)
        rows["length"] = rows["length"] // 10 * 10
        found = check_normality(**without(rows, "haul", "time_of_year"), class_width=10)
        marked.append(found.departs.any())
    assert np.mean(marked) <= 0.1


def test_only_the_age_whose_small_fish_escape_is_marked():
    rows = without(field_survey(0, years=4, ages=3, fish=600), "haul", "time_of_year")
    caught = (rows["age"] > 1) | (rows["length"] > 120)
    found = check_normality(**{name: column[caught] for name, column in rows.items()})
    assert np.array_equal(found.departs, found.age == 1)
    assert np.all(found.skewness[found.departs] > 0.5)


def test_weights_restore_the_shape_of_a_stratified_sample():
    classes = np.arange(-30, 31) / 10
    rows = {"age": 1, "year": 2001, "length": 100 + 10 * classes, "count": 10}
    assert check_normality(**rows).departs.all()
    assert not check_normality(**rows, weight=stats.norm.pdf(classes)).departs.any()


def test_cells_with_few_fish_or_few_classes_are_left_out():
    length = np.r_[np.arange(29.0), np.arange(60) % 2, np.arange(30)] + 50
    found = check_normality(
        age=np.repeat([1, 2, 3], [29, 60, 30]), length=length, year=2001, class_width=1
    )
    assert found.age.tolist() == [3]
