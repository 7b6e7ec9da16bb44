import numpy as np
import pytest

from growthdash.analyses.growth.scatter import MOST_POINTS, scatter


def test_equal_fish_share_a_point():
    points = scatter(np.array([1.0, 1, 2, 3]), np.array([10.0, 10, 10, 9]), np.array([1, 2, 1, 0]))
    assert not points.binned
    assert np.c_[points.age, points.length, points.fish].tolist() == [[1, 10, 3], [2, 10, 1]]


@pytest.mark.parametrize("decimals", [0, 6])
def test_a_big_sample_keeps_its_number_and_mean_in_few_points(decimals):
    random = np.random.default_rng(1)
    age = random.uniform(0, 12, 100_000).round(decimals)
    length = random.normal(100 + 20 * age, 10)
    points = scatter(age, length, np.ones(age.size))
    assert points.binned
    assert points.fish.size <= MOST_POINTS
    assert points.fish.sum() == age.size
    assert np.average(points.length, weights=points.fish) == pytest.approx(length.mean())
