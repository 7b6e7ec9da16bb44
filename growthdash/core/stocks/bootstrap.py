"""The multiscale bootstrap of clusters (Shimodaira 2002; Suzuki & Shimodaira 2006)."""

import numpy as np
from numba import njit
from scipy.special import ndtr, ndtri
from threadpoolctl import threadpool_limits

from growthdash.core.stocks.clustering import Differences, agglomerate, trees

RESAMPLES = 10_000
# The sizes of the resamples, in tenths of the data.
SCALES = tuple(range(5, 15))

_BATCH = 1000
# As in pvclust: shares this near 0 or 1 are too noisy to fit, and a fit needs three others.
_RARE = 0.001
_FEWEST_SCALES = 3


# BLAS threads gain nothing at this size, and cost much on a busy machine.
@threadpool_limits.wrap(limits=1, user_api="blas")
def cluster_shares(series: np.ndarray, scale: int, resamples: int = RESAMPLES) -> np.ndarray:
    """The share of resamples that have each cluster [linkage, merge] of the data.

    `series` is [observation, item], with NaN for a gap. Each of the `resamples` draws `scale`
    tenths as many observations, with replacement (Suzuki & Shimodaira 2006). `scale` is one of
    `SCALES`, and is also the seed.

    >>> series = np.arange(12.0)[:, None] * [1.0, 1.1, -1.0]
    >>> cluster_shares(series, scale=10, resamples=100)[0].tolist()
    [1.0, 1.0]
    """
    observations, items = series.shape
    wanted, differences = trees(series)[0], Differences(series)
    random = np.random.default_rng(scale)
    found = np.zeros(wanted.shape, dtype=int)
    for done in range(0, resamples, _BATCH):
        batch = min(_BATCH, resamples - done)
        drawn = random.integers(observations, size=(batch, observations * scale // 10))
        pairs = differences.mean(_repeats(drawn, observations))
        found += _occurrences(wanted, agglomerate(pairs, items)[0])
    return found / resamples


def probabilities(shares: np.ndarray, observations: int) -> tuple[float, float]:
    """A cluster's bootstrap probability (BP) and approximately unbiased probability (AU).

    `shares` says how often it occurs at each of `SCALES`. At relative size r that share is
    Φ(−v√r − c/√r), for a distance v from the edge of the cluster's region and a curvature c.
    BP is the fitted share at r = 1, and AU = Φ(c − v) removes the bias from the curvature
    (Shimodaira 2002). `observations` is the size of the data.

    >>> root = np.sqrt(np.array(SCALES) / 10)
    >>> shares = ndtr(1.5 * root - 0.5 / root)  # v = −1.5 and c = 0.5
    >>> [round(value, 3) for value in probabilities(shares, observations=100)]
    [0.841, 0.977]
    """
    root = np.sqrt(observations * np.array(SCALES) // 10 / observations)
    informative = (shares > _RARE) & (shares < 1 - _RARE)
    if informative.sum() < _FEWEST_SCALES:
        certain = float(shares.mean() > 0.5)
        return certain, certain
    shares, root = shares[informative], root[informative]
    z = -ndtri(shares)
    precision = np.exp(-(z**2) / 2) / np.sqrt(shares * (1 - shares))
    terms = np.column_stack([root, 1 / root]) * precision[:, None]
    distance, curvature = np.linalg.lstsq(terms, z * precision)[0]
    return float(ndtr(-distance - curvature)), float(ndtr(curvature - distance))


@njit(cache=True, nogil=True)
def _repeats(drawn: np.ndarray, observations: int) -> np.ndarray:
    """How often each sample has drawn each observation."""
    repeats = np.zeros((len(drawn), observations))
    for sample in range(len(drawn)):
        for observation in drawn[sample]:
            repeats[sample, observation] += 1
    return repeats


@njit(cache=True, nogil=True)
def _occurrences(wanted: np.ndarray, clusters: np.ndarray) -> np.ndarray:
    """How many samples [sample, linkage, merge] have each cluster [linkage, merge]."""
    found = np.zeros(wanted.shape, np.int64)
    for sample in range(len(clusters)):
        for linkage, merge in np.ndindex(wanted.shape):
            for cluster in clusters[sample, linkage]:
                found[linkage, merge] += cluster == wanted[linkage, merge]
    return found
