"""How well two readings of the same fish's ages agree, and whether one is higher."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from growthdash.core.biology._estimate import Estimate, estimate, share_limits
from growthdash.errors import InputError

TESTS = {"mcnemar": "McNemar", "evans_hoenig": "Evans–Hoenig", "bowker": "Bowker"}
_FEWEST_FISH = 5


@dataclass(frozen=True)
class SymmetryTest:
    """A χ² test of whether disagreements go either way equally often."""

    statistic: float
    degrees_of_freedom: int
    p_value: float


@dataclass(frozen=True, kw_only=True)
class Readers:
    """`agreement`, `acv` and `ape` are percentages; `difference` is second minus first reading.

    The second reading is `higher` for so many fish and `lower` for so many. For each of the first
    reader's `ages`, `at_age` has the mean second reading of `fish_at_age` fish.
    """

    fish: float
    higher: float
    lower: float
    agreement: Estimate
    acv: Estimate
    ape: Estimate
    difference: Estimate
    tests: dict[str, SymmetryTest]
    ages: np.ndarray
    fish_at_age: np.ndarray
    at_age: tuple[Estimate, ...]


def compare_readers(first: np.ndarray, second: np.ndarray, count: np.ndarray) -> Readers:
    """Compare two readings of each row's `count` fish.

    A fish's coefficient of variation is the standard deviation of its readings over their mean,
    and its percent error their mean distance from that mean, over it. ACV and APE are the means
    over all fish. The three `TESTS` sum (n₁ − n₂)² / (n₁ + n₂) over disagreements in opposite
    directions: all together, by their size, and by the pair of ages (Evans and Hoenig 1998).

    >>> found = compare_readers(np.array([2, 3, 3]), np.array([2, 3, 4]), np.array([8, 7, 5]))
    >>> found.agreement.value, found.tests["mcnemar"].statistic
    (75.0, 5.0)
    """
    fish = float(count.sum())
    if fish < _FEWEST_FISH:
        raise InputError(
            f"Comparing readers needs at least {_FEWEST_FISH} fish that both have aged, and there "
            f"are {fish:g}."
        )
    gap, total = second - first, first + second
    error = 100 * np.abs(gap) / np.where(total > 0, total, 1)
    same = np.asarray(count @ (gap == 0) / fish)
    limits = (100 * float(limit) for limit in share_limits(same, np.asarray(fish)))
    ages, place = np.unique(first, return_inverse=True)
    size = np.unique(np.abs(gap).round(9), return_inverse=True)[1]
    younger = np.unique(np.minimum(first, second), return_inverse=True)[1]
    pools = (np.zeros(gap.size, dtype=int), size, younger * gap.size + size)
    together = np.zeros(gap.size, dtype=int)
    return Readers(
        fish=fish,
        higher=float(count @ (gap > 0)),
        lower=float(count @ (gap < 0)),
        agreement=Estimate(100 * float(same), 100 * math.sqrt(same * (1 - same) / fish), *limits),
        acv=_means(math.sqrt(2) * error, count, together, floor=0)[0],
        ape=_means(error, count, together, floor=0)[0],
        difference=_means(gap, count, together)[0],
        tests={key: _symmetry(gap, count, pool) for key, pool in zip(TESTS, pools, strict=True)},
        ages=ages,
        fish_at_age=np.bincount(place, count),
        at_age=_means(second, count, place, floor=0),
    )


def _means(
    values: np.ndarray, count: np.ndarray, place: np.ndarray, floor: float = -math.inf
) -> tuple[Estimate, ...]:
    fish = np.bincount(place, count)
    mean = np.bincount(place, count * values) / fish
    squares = np.bincount(place, count * (values - mean[place]) ** 2)
    errors = np.sqrt(squares / fish / np.where(fish > 1, fish - 1, np.nan))
    rows = zip(mean, errors, fish - 1, strict=True)
    return tuple(estimate(*row, floor=floor) for row in rows)


def _symmetry(gap: np.ndarray, count: np.ndarray, pool: np.ndarray) -> SymmetryTest:
    differ = gap != 0
    pools, place = np.unique(pool[differ], return_inverse=True)
    excess = np.bincount(place, (count * np.sign(gap))[differ])
    statistic = float(np.sum(excess**2 / np.bincount(place, count[differ])))
    p_value = float(chdtrc(pools.size, statistic)) if pools.size else 1.0
    return SymmetryTest(statistic, pools.size, p_value)
