"""Clusters of species and of areas, with their bootstrap probabilities."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from growthdash.analyses.stocks.comparison import Comparison
from growthdash.analyses.stocks.species import short_name
from growthdash.analyses.stocks.steps import ResampleTask, resampled_shares
from growthdash.core._progress import counted
from growthdash.core.stocks import clustering
from growthdash.core.stocks.bootstrap import SCALES, probabilities
from growthdash.core.stocks.clustering import FEWEST_SHARED, LINKAGES
from growthdash.runtime.cache import cached

KINDS = ("species", "areas")
SUPPORTED = 0.95  # AU
FEWEST_ITEMS = 3
# In fewer values, simulated noise gives supported branches over 5% of the time. Many values from
# few years do so too, if areas share their good and bad years.
ENOUGH_VALUES, ENOUGH_YEARS = 20, 10

Map = Callable[..., Iterable[np.ndarray]]

_trees = cached(clustering.trees)


@dataclass(frozen=True, kw_only=True)
class Cluster:
    """One branch of a tree. The probabilities are NaN before resampling, and for the root."""

    members: tuple[str, ...]
    height: float
    in_all_methods: bool
    bootstrap_probability: float
    approximately_unbiased: float


@dataclass(frozen=True, kw_only=True)
class Clustering:
    """`trees` has each linkage's clusters in the order in which they form, the root last.

    It is empty for fewer than `FEWEST_ITEMS` labels. The matrices follow `labels`, and `left_out`
    names what overlaps too little with all others. `overlap` counts the values that two items
    share, and `shared_years` the years that those are from.
    """

    kind: str
    labels: tuple[str, ...]
    left_out: tuple[str, ...]
    dissimilarity: np.ndarray
    overlap: np.ndarray
    shared_years: np.ndarray
    trees: dict[str, tuple[Cluster, ...]]

    @property
    def imputed(self) -> np.ndarray:
        """Which dissimilarities are the mean of the others, for want of overlap."""
        return (self.overlap < FEWEST_SHARED) & ~np.eye(len(self.labels), dtype=bool)

    @property
    def short(self) -> np.ndarray:
        """Which two items overlap too little for the bootstrap to tell likeness from chance."""
        few = (self.overlap < ENOUGH_VALUES) | (self.shared_years < ENOUGH_YEARS)
        return few & ~np.eye(len(self.labels), dtype=bool)

    @property
    def warnings(self) -> list[str]:
        texts = []
        # Alone, it has nothing to overlap with.
        if self.left_out and len(self.labels + self.left_out) > 1:
            texts.append(
                f"Not clustered, for sharing fewer than {FEWEST_SHARED} values with any other of "
                f"the {self.kind}: {', '.join(map(self.name, self.left_out))}."
            )
        if self.imputed.any():
            texts.append(
                f"Pairs of {self.kind} that share fewer than {FEWEST_SHARED} values get the mean "
                f"dissimilarity: {self.imputed.sum() // 2}."
            )
        if not self.trees:
            texts.append(f"A tree needs at least {FEWEST_ITEMS} {self.kind} that overlap.")
        elif short := self.short.sum() // 2:
            texts.append(
                f"{short} of the {math.comb(len(self.labels), 2)} pairs of {self.kind} share fewer "
                f"than {ENOUGH_VALUES} values or {ENOUGH_YEARS} years. That is too short to "
                f"support a cluster: with such a pair it can reach an AU of {SUPPORTED} by chance."
            )
        return texts

    def name(self, label: str) -> str:
        """What to call one of `labels`."""
        return short_name(label) if self.kind == "species" else label

    def is_short(self, members: Iterable[str]) -> bool:
        """Whether any two of these labels are `short`."""
        places = list(map(self.labels.index, members))
        return bool(self.short[np.ix_(places, places)].any())

    def agreed(self) -> list[Cluster]:
        """The branches of the first tree that all methods find."""
        first = next(iter(self.trees.values()), ())
        return [cluster for cluster in first if cluster.in_all_methods]


def cluster_stocks(
    comparison: Comparison, *, resample: bool = True, each: Map = map
) -> tuple[Clustering, ...]:
    """One clustering of each of `KINDS`. Resampling is quick once its job has filled the cache.

    `each` runs the scales of the bootstrap, and can be the `map` of a pool of threads.
    """
    return tuple(_cluster(comparison, kind, resample, each) for kind in KINDS)


def resample_tasks(comparison: Comparison) -> list[ResampleTask]:
    """The first tasks of the bootstrap: a chain for each kind that has a tree."""
    both = (_series(comparison, kind)[0] for kind in KINDS)
    return [(series, 0) for series in both if series.shape[1] >= FEWEST_ITEMS]


def _series(comparison: Comparison, kind: str) -> tuple[np.ndarray, np.ndarray]:
    """The normalised condition [observation, item] of the items that can be placed, and which."""
    by_item = np.moveaxis(comparison.normalised, KINDS.index(kind), -1)
    series = by_item.reshape(-1, by_item.shape[-1])
    placed = clustering.overlap(series).max(axis=0) >= FEWEST_SHARED
    series = series[:, placed]
    return series[~np.isnan(series).all(axis=1)], placed


def _shared_years(comparison: Comparison, kind: str) -> np.ndarray:
    """In how many years each two items share a value; 0 on the diagonal."""
    by_year = np.moveaxis(comparison.normalised, (2, KINDS.index(kind)), (0, 2))
    none = np.zeros((by_year.shape[2],) * 2, dtype=int)
    return sum((clustering.overlap(year) > 0 for year in by_year), none)


def _cluster(comparison: Comparison, kind: str, resample: bool, each: Map) -> Clustering:
    series, placed = _series(comparison, kind)
    names = np.array(getattr(comparison.survey, kind))
    labels = tuple(names[placed].tolist())
    return Clustering(
        kind=kind,
        labels=labels,
        left_out=tuple(names[~placed].tolist()),
        dissimilarity=clustering.dissimilarity(series),
        overlap=clustering.overlap(series),
        shared_years=_shared_years(comparison, kind)[np.ix_(placed, placed)],
        trees=_grow(series, labels, resample, each) if len(labels) >= FEWEST_ITEMS else {},
    )


def _grow(
    series: np.ndarray, labels: tuple[str, ...], resample: bool, each: Map
) -> dict[str, tuple[Cluster, ...]]:
    found, heights = _trees(series)
    chances = np.full((*found.shape, 2), np.nan)
    if resample:
        scales = iter(each(resampled_shares, [series] * len(SCALES), SCALES))
        shares = np.dstack([next(scales) for _ in counted(SCALES, "Resampling the clusters")])
        for place in np.ndindex(found[:, :-1].shape):
            chances[place] = probabilities(shares[place], len(series))
    agreed = set.intersection(*map(set, found[:, :-1].tolist()))
    return {
        linkage: tuple(
            Cluster(
                members=tuple(label for n, label in enumerate(labels) if bits >> n & 1),
                height=height,
                in_all_methods=bits in agreed,
                bootstrap_probability=plain,
                approximately_unbiased=unbiased,
            )
            for bits, height, (plain, unbiased) in zip(*rows, strict=True)
        )
        for linkage, *rows in zip(
            LINKAGES, found.tolist(), heights.tolist(), chances.tolist(), strict=True
        )
    }
