"""Weight against length, and how heavy fish are for their length."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from growthdash.core.biology._estimate import Estimate, between_hauls, estimate, exponential, reach
from growthdash.errors import InputError

_FEWEST_FISH = 5


@dataclass(frozen=True, kw_only=True)
class WeightLength:
    """W = a·Lᵇ, in the units of the data. `sigma` is the scatter of ln W around that line.

    `covariance` is that of ln a and b, and has `freedom` degrees of freedom.
    """

    a: float
    b: float
    sigma: float
    covariance: np.ndarray
    freedom: float
    fish: float
    length_range: tuple[float, float]

    @property
    def correction(self) -> float:
        """The factor from the median weight at a length, a·Lᵇ, to the mean (Sprugel 1983)."""
        return math.exp(self.sigma**2 / 2)

    @property
    def estimates(self) -> dict[str, Estimate]:
        """`a`, `ln_a` and `b` with their intervals."""
        errors = np.sqrt(np.diag(self.covariance))
        ln_a = estimate(math.log(self.a), errors[0], self.freedom)
        return {
            "a": exponential(ln_a),
            "ln_a": ln_a,
            "b": estimate(self.b, errors[1], self.freedom),
        }

    def predict(self, length: ArrayLike) -> np.ndarray:
        """The mean weight of fish of each length."""
        return self.correction * self.a * np.asarray(length, dtype=float) ** self.b

    def limits(self, length: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The 95% interval of `predict`."""
        design = np.column_stack([np.ones(length.size), np.log(length)])
        half = reach(self.freedom) * np.sqrt(np.sum(design @ self.covariance * design, axis=1))
        return self.predict(length) * np.exp(-half), self.predict(length) * np.exp(half)

    def residuals(self, length: np.ndarray, weight: np.ndarray) -> np.ndarray:
        """The logarithm of each weight over a·Lᵇ."""
        return np.log(weight / self.a) - self.b * np.log(length)


def fit_weight_length(
    length: ArrayLike,
    weight: ArrayLike,
    count: ArrayLike | None = None,
    *,
    haul: np.ndarray | None = None,
) -> WeightLength:
    """Fit ln W = ln a + b·ln L by least squares, to the rows that have a length and a weight.

    Picking fish by length does not bias this line, so it takes no sampling weights.

    Args:
        length: One value a row, NaN where it is missing.
        weight: The body weight of each fish in the row, NaN where it is missing.
        count: How many fish a row stands for; one by default.
        haul: A number that the fish caught together share.

    >>> fit = fit_weight_length([10, 20, 30, 40, 50], [10.2, 79, 275, 633, 1260])
    >>> round(fit.a, 3), round(fit.b, 2), round(float(fit.predict(25)))
    (0.01, 2.99, 157)
    """
    lengths, weights = np.asarray(length, dtype=float), np.asarray(weight, dtype=float)
    counts = np.ones(lengths.size) if count is None else np.asarray(count, dtype=float)
    used = (lengths > 0) & (weights > 0) & (counts > 0)
    x, y, counts = np.log(lengths[used]), np.log(weights[used]), counts[used]
    fish = float(counts.sum())
    if fish < _FEWEST_FISH:
        raise InputError(
            f"Weight at length needs at least {_FEWEST_FISH} fish with both, and there are "
            f"{fish:g}."
        )
    if np.ptp(x) == 0:
        raise InputError("Weight at length cannot be told, as all weighed fish have one length.")
    design = np.column_stack([np.ones(x.size), x])
    inverse = np.linalg.inv(design.T * counts @ design)
    line = inverse @ (design.T @ (counts * y))
    residual = y - design @ line
    variance = float(counts @ residual**2) / (fish - 2)
    covariance, freedom = between_hauls(
        design @ inverse * residual[:, None], counts, None if haul is None else haul[used]
    ) or (variance * inverse, fish - 2)
    if not line[1] > reach(freedom) * math.sqrt(covariance[1, 1]) or abs(line[0]) > 500:
        raise InputError(
            "Weight does not clearly rise with length in these fish. Check that the column holds "
            "the weight of each fish."
        )
    return WeightLength(
        a=math.exp(line[0]),
        b=float(line[1]),
        sigma=math.sqrt(variance),
        covariance=covariance,
        freedom=freedom,
        fish=fish,
        length_range=(float(lengths[used].min()), float(lengths[used].max())),
    )


def relative_condition(
    fit: WeightLength,
    length: np.ndarray,
    weight: np.ndarray,
    count: np.ndarray,
    haul: np.ndarray | None = None,
) -> Estimate:
    """The geometric mean of W / (a·Lᵇ) (Le Cren 1951): above 1, fish are heavy for their length."""
    residual, fish = fit.residuals(length, weight), count.sum()
    mean = count @ residual / fish
    influence = (residual - mean)[:, None] / fish
    if clustered := between_hauls(influence, count, haul):
        variance, freedom = clustered[0].item(), clustered[1]
    else:
        freedom = fish - 1
        variance = count @ influence[:, 0] ** 2 * fish / freedom if freedom >= 1 else math.nan
    return exponential(estimate(mean, math.sqrt(variance), freedom))
