import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from growthdash.core.stocks.clustering import Differences, dissimilarity, trees


@pytest.mark.parametrize("items", [3, 4, 10, 30])
def test_trees_agree_with_scipy(items):
    series = np.random.default_rng(items).normal(size=(12, items))
    pairs = squareform(dissimilarity(series))
    for clusters, heights, method in zip(
        *trees(series), ("average", "complete", "weighted"), strict=True
    ):
        merges, members = hierarchy.linkage(pairs, method), [1 << n for n in range(items)]
        for one, other in merges[:, :2].astype(int):
            members.append(members[one] | members[other])
        assert clusters.tolist() == members[items:]
        assert heights == pytest.approx(merges[:, 2])


def test_a_pair_with_fewer_than_five_shared_values_gets_the_mean_dissimilarity():
    series = np.tile([0.0, 1, 3], (6, 1))
    series[0, 1] = series[5, 2] = np.nan
    assert squareform(dissimilarity(series)).tolist() == [1, 9, 5]


def test_counting_observations_is_the_same_as_repeating_them():
    random = np.random.default_rng(2)
    series = np.where(random.random((14, 5)) < 0.4, np.nan, random.normal(size=(14, 5)))
    repeats = random.multinomial(14, np.ones(14) / 14, size=20)
    plain = [squareform(dissimilarity(series.repeat(row, axis=0))) for row in repeats]
    np.testing.assert_allclose(Differences(series).mean(repeats), plain)
