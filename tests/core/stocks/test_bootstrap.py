import numpy as np
import pytest
from scipy.stats import norm

from growthdash.core.stocks.bootstrap import SCALES, cluster_shares, probabilities
from growthdash.core.stocks.clustering import trees

# BP and AU from pvclust 2.2.0 in R, on the series below: average linkage, nboot = 10000, and the
# distance dist(t(x))^2 / nrow(x). Its standard error of AU is up to 0.009.
PVCLUST = {
    (1, 2): (0.493, 0.735),
    (1, 2, 3): (0.675, 0.963),
    (6, 7): (0.265, 0.692),
    (1, 2, 3, 6, 7): (0.300, 0.811),
    (4, 5): (0.303, 0.765),
}


def test_probabilities_of_series_with_gaps_agree_with_pvclust():
    random = np.random.RandomState(3)
    series = random.normal(size=(60, 7))
    series += 0.55 * random.normal(size=(60, 3))[:, [0, 0, 0, 1, 1, 2, 2]]
    series[random.uniform(size=series.shape) < 0.15] = np.nan
    shares = np.dstack([cluster_shares(series, scale) for scale in SCALES])[0]
    assert trees(series)[0][0, :-1].tolist() == [sum(2 ** (n - 1) for n in c) for c in PVCLUST]
    for own, (plain, unbiased) in zip(shares[:-1], PVCLUST.values(), strict=True):
        assert probabilities(own, 60) == (
            pytest.approx(plain, abs=0.006),
            pytest.approx(unbiased, abs=0.035),
        )


def test_the_curve_through_given_shares_is_that_of_pvclust():
    shares = np.array([0.42, 0.46, 0.49, 0.52, 0.55, 0.57, 0.6, 0.61, 0.64, 0.65])
    assert probabilities(shares, 100) == pytest.approx((0.5741693934, 0.8759786943), abs=1e-9)


def test_distance_and_curvature_are_recovered_when_sizes_are_rounded_down():
    root = np.sqrt(np.floor(37 * np.array(SCALES) / 10) / 37)
    shares = norm.sf(-1.2 * root + 0.4 / root)
    assert probabilities(shares, 37) == pytest.approx((norm.cdf(0.8), norm.cdf(1.6)))


@pytest.mark.parametrize("share", [0.0, 1.0])
def test_a_cluster_that_always_or_never_occurs_is_certain(share):
    assert probabilities(np.full(len(SCALES), share), 50) == (share, share)


def test_a_resample_without_enough_overlap_supports_no_cluster():
    series = np.random.default_rng(0).normal(size=(6, 3))
    assert not cluster_shares(series, SCALES[0], resamples=50).any()
