"""Fish as a bounded number of points, so that a figure's size does not depend on the file's."""

from dataclasses import dataclass

import numpy as np

MOST_POINTS = 2500


@dataclass(frozen=True, kw_only=True)
class Scatter:
    """`fish` fish lie at each `age` and `length`; if `binned`, that is their mean position.

    For a table of means, `spread` is the standard deviation of the fish around each.
    """

    age: np.ndarray
    length: np.ndarray
    fish: np.ndarray
    binned: bool
    spread: np.ndarray | None = None


def scatter(
    age: np.ndarray, length: np.ndarray, count: np.ndarray, most: int = MOST_POINTS
) -> Scatter:
    """Merge equal fish, and then neighbours if more than `most` points would remain."""
    held = count > 0
    age, length, count = age[held], length[held], count[held]
    age_class, length_class = _classes(age, age.size), _classes(length, age.size)
    point = _classes(age_class * age.size + length_class, age.size)
    binned = bool(point.size and point.max() >= most)
    if binned:
        age_class = _classes(age, int(most**0.5))
        length_class = _classes(length, most // (age_class.max() + 1))
        point = _classes(age_class * most + length_class, age.size)
    fish = np.bincount(point, count)
    return Scatter(
        age=np.bincount(point, count * age) / fish,
        length=np.bincount(point, count * length) / fish,
        fish=fish,
        binned=binned,
    )


def _classes(values: np.ndarray, most: int) -> np.ndarray:
    """Number the distinct values from zero, or else `most` classes of equal width."""
    distinct, index = np.unique(values, return_inverse=True)
    if distinct.size <= most:
        return index
    position = (values - distinct[0]) / np.ptp(distinct)
    return np.minimum((position * most).astype(int), most - 1)
