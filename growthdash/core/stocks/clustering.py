"""Dissimilarities between series with gaps, and their trees (Croll 2022, 3.2).

Series are the columns of an array [observation, item]. A cluster is an integer with a bit set for
each of its items.
"""

import numpy as np
from numba import njit

LINKAGES = {"upgma": "Average (UPGMA)", "complete": "Complete", "wpgma": "McQuitty (WPGMA)"}
FEWEST_SHARED = 5

_LINKAGE_COUNT = len(LINKAGES)


class Differences:
    """The squared differences between items, for each pair in the order of `np.triu_indices`."""

    def __init__(self, series: np.ndarray) -> None:
        first, second = np.triu_indices(series.shape[1], 1)
        squared = (series[:, first] - series[:, second]) ** 2
        self._terms = np.hstack([np.nan_to_num(squared), ~np.isnan(squared)])

    def mean(self, repeats: np.ndarray) -> np.ndarray:
        """Dissimilarities [sample, pair] when each observation counts `repeats` times.

        A pair with too little overlap gets the mean of the others, or NaN if there are none.
        """
        total, shared = np.hsplit(repeats @ self._terms, 2)
        enough = shared >= FEWEST_SHARED
        measured = total * enough / np.maximum(shared, 1)
        with np.errstate(invalid="ignore"):
            usual = measured.sum(axis=1) / enough.sum(axis=1)
        return np.where(enough, measured, usual[:, None])


def overlap(series: np.ndarray) -> np.ndarray:
    """How many observations each two items share; 0 on the diagonal.

    >>> overlap(np.array([[1.0, 2.0], [np.nan, 3.0], [4.0, 5.0]])).tolist()
    [[0, 2], [2, 0]]
    """
    known = (~np.isnan(series)).astype(int)
    return known.T @ known * (1 - np.eye(series.shape[1], dtype=int))


def dissimilarity(series: np.ndarray) -> np.ndarray:
    """The square matrix D[i, j] = mean (Z_i − Z_j)², over the observations that both items have.

    `series` holds Z [observation, item], the normalised condition, which has no unit. Two items
    that share fewer than `FEWEST_SHARED` observations get the mean of the other pairs (Croll 2022,
    §3.2).

    >>> dissimilarity(np.tile([0.0, 1.0, 3.0], (5, 1)))[0].tolist()
    [0.0, 1.0, 9.0]
    """
    matrix = np.zeros((series.shape[1],) * 2)
    matrix[np.triu_indices_from(matrix, 1)] = Differences(series).mean(np.ones((1, len(series))))[0]
    return matrix + matrix.T


def trees(series: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The clusters in the order in which they form, and their heights, both [linkage, merge].

    `series` is [observation, item], and a height is a `dissimilarity`. The closest two clusters
    are joined each time. Their distance to a third is the mean weighted by size, the maximum or
    the plain mean, in the order of `LINKAGES` (Croll 2022, §3.2).

    >>> clusters, heights = trees(np.tile([0.0, 1.0, 3.0], (5, 1)))
    >>> [f"{cluster:03b}" for cluster in clusters[0]], heights[:, -1].tolist()
    (['011', '111'], [6.5, 9.0, 6.5])
    """
    pairs = Differences(series).mean(np.ones((1, len(series))))
    clusters, heights = agglomerate(pairs, series.shape[1])
    return clusters[0], heights[0]


@njit(cache=True, nogil=True)
def agglomerate(pairs: np.ndarray, items: int) -> tuple[np.ndarray, np.ndarray]:
    """Clusters and heights [sample, linkage, merge]. A sample with NaN gives no cluster but 0."""
    clusters = np.zeros((len(pairs), _LINKAGE_COUNT, items - 1), np.int64)
    heights = np.zeros(clusters.shape)
    distance = np.zeros((items, items))
    members, sizes = np.zeros(items, np.int64), np.zeros(items)
    for sample in range(len(pairs)):
        if np.isnan(pairs[sample, 0]):
            continue
        for linkage in range(_LINKAGE_COUNT):
            pair = 0
            for i in range(items):
                members[i], sizes[i] = 1 << i, 1
                for j in range(i + 1, items):
                    distance[i, j] = distance[j, i] = pairs[sample, pair]
                    pair += 1
            for merge in range(items - 1):
                last = items - 1 - merge
                kept, gone, height = 0, 1, np.inf
                for i in range(last):
                    for j in range(i + 1, last + 1):
                        if distance[i, j] < height:
                            kept, gone, height = i, j, distance[i, j]
                share = sizes[kept] / (sizes[kept] + sizes[gone]) if linkage == 0 else 0.5
                for k in range(last + 1):
                    one, other = distance[kept, k], distance[gone, k]
                    joined = max(one, other) if linkage == 1 else other + share * (one - other)
                    distance[kept, k] = distance[k, kept] = joined
                members[kept] |= members[gone]
                sizes[kept] += sizes[gone]
                clusters[sample, linkage, merge] = members[kept]
                heights[sample, linkage, merge] = height
                # The last cluster takes the free place, so that the live ones stay together.
                members[gone], sizes[gone] = members[last], sizes[last]
                for k in range(last):
                    distance[gone, k] = distance[k, gone] = distance[last, k]
    return clusters, heights
