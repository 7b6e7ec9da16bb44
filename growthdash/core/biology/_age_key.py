"""The ages of all measured fish, from those of them that were aged."""

from dataclasses import dataclass

import numpy as np

from growthdash.core.biology._estimate import Estimate, estimate, share_limits


@dataclass(frozen=True, kw_only=True)
class AgeKey:
    """For each of `ages`: the fish aged, the share of all fish and their mean length."""

    ages: np.ndarray
    aged: np.ndarray
    share: tuple[Estimate, ...]
    mean_length: tuple[Estimate, ...]


def apply_key(
    age: np.ndarray,
    length: np.ndarray,
    count: np.ndarray,
    cell: np.ndarray,
    measured: np.ndarray,
    wanted: np.ndarray,
) -> AgeKey:
    """Shares and mean lengths by age, with each aged fish standing for its length class.

    The variance of a mean u over all fish is that of Quinn and Deriso (1999, eq. 8.14),

        Σ lᵢ² sᵢ² / nᵢ + Σ lᵢ (uᵢ − u)² / N,

    where class i holds the share lᵢ of the N fish measured, and its nᵢ aged fish have the mean uᵢ
    and the variance sᵢ². Shares within a group and mean lengths are ratios, and are linearised.

    Args:
        age: The age class of each row of aged fish.
        length: Their length.
        count: How many fish a row stands for.
        cell: The position of its length class in `measured`.
        measured: The fish measured in each class, aged or not.
        wanted: The rows to report on, such as those of one sex.

    >>> age, length = np.array([1, 1, 2, 2]), np.array([12.0, 21, 25, 27])
    >>> cell, measured = np.array([0, 1, 1, 1]), np.array([70.0, 30])
    >>> key = apply_key(age, length, np.ones(4), cell, measured, age > 0)
    >>> [round(each.value, 2) for each in key.share], round(key.mean_length[0].value, 3)
    ([0.8, 0.2], 13.125)
    """
    aged = np.bincount(cell, count, measured.size)
    held = aged > 0
    cell = (np.cumsum(held) - 1)[cell]
    aged, total = aged[held, None], measured[held].sum()
    portion = measured[held] / total
    ages, column = np.unique(age[wanted], return_inverse=True)
    cell, length, count = cell[wanted], length[wanted], count[wanted]

    def class_means(values: np.ndarray | float) -> np.ndarray:
        """Indexed [class, age]: the mean over a class's aged fish, with 0 for other ages."""
        sums = np.bincount(cell * ages.size + column, count * values, portion.size * ages.size)
        return sums.reshape(-1, ages.size) / aged

    def error(mean: np.ndarray, square: np.ndarray) -> np.ndarray:
        """For a variable with these class means, whose mean over all fish is 0."""
        within = np.maximum(square - mean**2, 0) / np.maximum(aged - 1, 1)
        return np.sqrt(portion**2 @ within + portion @ mean**2 / total)

    at_age = class_means(1.0)
    any_age, of_all = at_age.sum(axis=1, keepdims=True), portion @ at_age
    share = of_all / of_all.sum()
    square = at_age * (1 - share) ** 2 + (any_age - at_age) * share**2
    share_error = error(at_age - share * any_age, square) / of_all.sum()
    mean = portion @ class_means(length) / of_all
    apart = length - mean[column]
    fish = np.bincount(column, count)
    mean_error = np.where(fish > 1, error(class_means(apart), class_means(apart**2)), np.nan)
    # A few fish from well-filled classes can carry an age's whole mean.
    raising = (portion / aged[:, 0])[cell]
    effective = np.bincount(column, count * raising) ** 2 / np.bincount(column, count * raising**2)
    with np.errstate(all="ignore"):
        worth = share * (1 - share) / share_error**2
    low, high = share_limits(share, np.where(np.isfinite(worth) & (worth > 0), worth, fish.sum()))
    return AgeKey(
        ages=ages,
        aged=fish,
        share=tuple(
            Estimate(*row) for row in np.column_stack([share, share_error, low, high]).tolist()
        ),
        mean_length=tuple(map(estimate, mean, mean_error / of_all, np.maximum(effective - 1, 1))),
    )
