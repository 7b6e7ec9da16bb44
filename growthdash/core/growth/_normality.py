"""Whether the lengths of each year and age are normal, as the cohort model assumes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

FEWEST_FISH = 30
_SIGNIFICANCE = 0.05
# A sample of thousands shows any departure; these are large enough to see in a histogram.
_NOTABLE_SKEWNESS, _NOTABLE_KURTOSIS = 0.5, 1.0


@dataclass(frozen=True, kw_only=True)
class Normality:
    """One entry for each year and age with at least `FEWEST_FISH` effective `fish`.

    `skewness` and `kurtosis` are 0 for a normal distribution. A cell `departs` if one of them is
    notable and its test holds after Holm's (1979) adjustment for the number of cells.
    """

    year: np.ndarray
    age: np.ndarray
    fish: np.ndarray
    mean: np.ndarray
    standard_deviation: np.ndarray
    skewness: np.ndarray
    kurtosis: np.ndarray
    p_value: np.ndarray
    departs: np.ndarray


def check_normality(
    *,
    age: ArrayLike,
    length: ArrayLike,
    year: ArrayLike,
    count: ArrayLike = 1.0,
    weight: ArrayLike = 1.0,
    class_width: float = 0.0,
) -> Normality:
    """Test the shape of length at age in each year, which Croll (2022, Fig. 2.7) judges by eye.

    With the central moments m of a year and age, skewness is m₃ / m₂^1.5 and excess kurtosis
    m₄ / m₂² − 3. Each is turned into a standard normal Z, and the larger is tested,

        p = 2 · P(|Z| > max(|Z of skewness|, |Z of kurtosis|)).

    Their sum of squares would mark too many small cells. Weighted fish count as (Σw)² / Σw².

    Args:
        age: Whole years, one value a row like the other arrays.
        length: In any one unit.
        year: The year of capture.
        count: How many fish a row stands for.
        weight: The sampling weight of each of them.
        class_width: The precision of the lengths. A cell that spans too few classes is left out.

    >>> length = 100 + np.arange(200.0) ** 3 / 1e5
    >>> found = check_normality(age=np.ones(200), length=length, year=np.full(200, 2001))
    >>> found.skewness.round(1).tolist(), found.departs.tolist()
    ([1.1], [True])
    """
    age, length, year, count, weight = np.broadcast_arrays(age, length, year, count, weight)
    cells, cell = np.unique(np.column_stack([year, age]), axis=0, return_inverse=True)
    mass = count * weight
    total = np.bincount(cell, mass)
    mean = np.bincount(cell, mass * length) / total
    second, third, fourth = (
        np.bincount(cell, mass * (length - mean[cell]) ** power) / total for power in (2, 3, 4)
    )
    fish = total**2 / np.bincount(cell, mass * weight)
    kept = (fish > FEWEST_FISH - 1e-9) & (np.sqrt(second) > np.maximum(class_width, 1e-9 * mean))
    fish, second = fish[kept], second[kept]
    skewness, kurtosis = third[kept] / second**1.5, fourth[kept] / second**2 - 3
    scores = np.abs([_skewness_score(skewness, fish), _kurtosis_score(kurtosis, fish)])
    p_value = np.minimum(4 * ndtr(-scores.max(axis=0)), 1)
    order, holds = np.argsort(p_value), np.zeros(fish.size, dtype=bool)
    needed = _SIGNIFICANCE / np.arange(fish.size, 0, -1)
    holds[order] = np.logical_and.accumulate(p_value[order] < needed)
    notable = (np.abs(skewness) > _NOTABLE_SKEWNESS) | (np.abs(kurtosis) > _NOTABLE_KURTOSIS)
    return Normality(
        year=cells[kept, 0].astype(int),
        age=cells[kept, 1].astype(int),
        fish=fish,
        mean=mean[kept],
        standard_deviation=np.sqrt(second),
        skewness=skewness,
        kurtosis=kurtosis,
        p_value=p_value,
        departs=holds & notable,
    )


def _skewness_score(skewness: np.ndarray, n: np.ndarray) -> np.ndarray:
    """D'Agostino (1970). SciPy's version needs the single fish, and takes no weights."""
    scaled = skewness * np.sqrt((n + 1) * (n + 3) / (6 * (n - 2)))
    peak = 3 * (n**2 + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9))
    shape = np.sqrt(2 * (peak - 1)) - 1
    return np.arcsinh(scaled * np.sqrt((shape - 1) / 2)) / np.sqrt(np.log(shape) / 2)


def _kurtosis_score(kurtosis: np.ndarray, n: np.ndarray) -> np.ndarray:
    """Anscombe and Glynn (1983)."""
    variance = 24 * n * (n - 2) * (n - 3) / ((n + 1) ** 2 * (n + 3) * (n + 5))
    scaled = (kurtosis + 6 / (n + 1)) / np.sqrt(variance)
    skew = 6 * (n**2 - 5 * n + 2) / ((n + 7) * (n + 9))
    skew *= np.sqrt(6 * (n + 3) * (n + 5) / (n * (n - 2) * (n - 3)))
    shape = 6 + 8 / skew * (2 / skew + np.sqrt(1 + 4 / skew**2))
    ratio = (1 - 2 / shape) / np.maximum(1 + scaled * np.sqrt(2 / (shape - 4)), 1e-9)
    return (1 - 2 / (9 * shape) - np.cbrt(ratio)) / np.sqrt(2 / (9 * shape))
