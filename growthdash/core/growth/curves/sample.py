"""Reduce fish to a few sums per age, so that fitting costs the same for any number of them."""

import dataclasses
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from growthdash.core.growth._hauls import haul_numbers
from growthdash.errors import InputError


@dataclasses.dataclass(frozen=True)
class Moments:
    """Per age: the sum of weights, the weighted mean and the sum of squares around it."""

    weight: np.ndarray
    mean: np.ndarray
    scatter: np.ndarray

    def squares_around(self, expected: np.ndarray) -> np.ndarray:
        """Per age, the weighted sum of squared differences between the fish and `expected`."""
        return self.scatter + self.weight * (self.mean - expected) ** 2


@dataclasses.dataclass(frozen=True)
class _HaulSums:
    """For each haul and age (a position in `ages`): the weight, and weighted totals by error."""

    haul: np.ndarray
    age: np.ndarray
    weight: np.ndarray
    totals: dict[str, np.ndarray]


@dataclasses.dataclass(frozen=True)
class AgeSample:
    """Fish summarised at each distinct age.

    `moments` is keyed by error: lengths for "additive", their logarithms for "multiplicative".
    `robust_moments` holds the same under squared sampling weights, for sandwich variances.
    `hauls` is None unless the sample says which fish were caught together.
    """

    ages: np.ndarray
    counts: np.ndarray
    weighted: bool
    moments: dict[str, Moments]
    robust_moments: dict[str, Moments]
    hauls: _HaulSums | None = None

    @property
    def fish(self) -> float:
        return float(self.counts.sum())

    @property
    def mean_length(self) -> np.ndarray:
        return self.moments["additive"].mean

    @property
    def sd_length(self) -> np.ndarray:
        """Standard deviation of length at each age; NaN where there is only one fish."""
        lengths = self.moments["additive"]
        freedom = np.where(self.counts > 1, self.counts - 1, np.nan)
        return np.sqrt(lengths.scatter / lengths.weight * self.counts / freedom)


def summarise(
    age: ArrayLike,
    length: ArrayLike,
    *,
    count: ArrayLike | None = None,
    weight: ArrayLike | None = None,
    haul: ArrayLike | None = None,
) -> AgeSample:
    """Summarise rows of fish by age, which is all that a curve needs.

    Args:
        age: One value a row like the other arrays, usually in years. Fractions are allowed.
        length: In any one unit, which the results then have.
        count: How many fish a row stands for; one by default.
        weight: The sampling weight of each of them, scaled here to sum to the number of fish.
            Rows of zero count or weight hold no fish.
        haul: A whole number that the fish caught together share.

    >>> summarise([1, 1, 2], [100, 130, 190], count=[2, 1, 1]).mean_length.tolist()
    [110.0, 190.0]
    """
    ages = _column("age", age, np.size(age))
    lengths = _column("length", length, ages.size)
    counts = _column("count", count, ages.size)
    weights = _column("sampling weight", weight, ages.size)
    used = (counts > 0) & (weights > 0)
    if not used.any():
        raise InputError("There are no fish to fit.")
    ages, lengths, counts, weights = ages[used], lengths[used], counts[used], weights[used]
    if lengths.min() == 0:
        raise InputError("Every length must be above zero, but one is 0.")

    weighted = bool(np.ptp(weights) > 0)
    weights = weights * (counts.sum() / np.sum(counts * weights))
    distinct, index = np.unique(ages, return_inverse=True)
    scales = {"additive": lengths, "multiplicative": np.log(lengths)}

    def moments(mass: np.ndarray) -> dict[str, Moments]:
        return {error: _moments(index, values, mass) for error, values in scales.items()}

    plain = moments(counts * weights)
    robust = moments(counts * weights**2) if weighted else plain
    hauls = None
    if haul is not None:
        names, place = np.unique(haul_numbers(haul, used.size)[used], return_inverse=True)
        pairs, pair = np.unique(place * distinct.size + index, return_inverse=True)
        hauls = _HaulSums(
            haul=names[pairs // distinct.size],
            age=pairs % distinct.size,
            weight=np.bincount(pair, counts * weights),
            totals={error: np.bincount(pair, counts * weights * x) for error, x in scales.items()},
        )
    return AgeSample(distinct, np.bincount(index, counts), weighted, plain, robust, hauls)


def pool(samples: Sequence[AgeSample]) -> AgeSample:
    """All fish of `samples` as one sample, each with its own weight but without its haul."""
    ages, index = np.unique(np.concatenate([s.ages for s in samples]), return_inverse=True)

    def merged(parts: list[dict[str, Moments]]) -> dict[str, Moments]:
        result = {}
        for error in parts[0]:
            weight, mean, scatter = np.hstack([dataclasses.astuple(part[error]) for part in parts])
            between = _moments(index, mean, weight)
            within = np.bincount(index, scatter)
            result[error] = dataclasses.replace(between, scatter=between.scatter + within)
        return result

    return AgeSample(
        ages,
        np.bincount(index, np.concatenate([s.counts for s in samples])),
        any(s.weighted for s in samples),
        merged([s.moments for s in samples]),
        merged([s.robust_moments for s in samples]),
    )


def _column(name: str, values: ArrayLike | None, rows: int) -> np.ndarray:
    column = np.ones(rows) if values is None else np.asarray(values, dtype=float)
    if column.shape != (rows,):
        raise InputError(f"There are {rows} ages but {column.size} values of {name}.")
    bad = ~np.isfinite(column) | (column < 0)
    if bad.any():
        raise InputError(f"No {name} may be negative or missing, but one is {column[bad][0]:g}.")
    return column


def _moments(index: np.ndarray, values: np.ndarray, mass: np.ndarray) -> Moments:
    weight = np.bincount(index, mass)
    mean = np.bincount(index, mass * values) / weight
    return Moments(weight, mean, np.bincount(index, mass * (values - mean[index]) ** 2))


def age_classes(ages: np.ndarray, most: int = 100) -> np.ndarray:
    """Number sorted distinct ages into at most `most` runs of neighbours, from zero."""
    return np.arange(ages.size) * min(most, ages.size) // ages.size
