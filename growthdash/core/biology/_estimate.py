"""An estimate with its interval, and errors that allow for sampling weights and hauls."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

FEWEST_HAULS = 8


@dataclass(frozen=True)
class Estimate:
    """A value with its standard error and 95% interval. What is not known is NaN."""

    value: float
    standard_error: float = math.nan
    low: float = math.nan
    high: float = math.nan


def reach(freedom: float) -> float:
    """The standard errors on either side of a 95% interval: Student's t."""
    return float(special.stdtrit(min(freedom, 1e9), 0.975)) if freedom > 0 else math.nan


def estimate(
    value: float, error: float, freedom: float = math.inf, *, floor: float = -math.inf
) -> Estimate:
    """A value with a symmetric interval, which is cut off at `floor`."""
    half = reach(freedom) * error
    low = float(np.maximum(value - half, floor))
    return Estimate(float(value), float(error), low, float(value + half))


def exponential(logarithm: Estimate) -> Estimate:
    """The estimate of which this is the logarithm."""
    value, low, high = np.exp([logarithm.value, logarithm.low, logarithm.high]).tolist()
    return Estimate(value, value * logarithm.standard_error, low, high)


def share_limits(share: np.ndarray, fish: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The 95% interval of Wilson (1927) for shares of so many independent fish."""
    spread = reach(math.inf) ** 2 / fish
    half = np.sqrt(spread * share * (1 - share) + spread**2 / 4)
    low, high = ((share + spread / 2 + sign * half) / (1 + spread) for sign in (-1, 1))
    return np.clip(low, 0, share), np.clip(high, share, 1)


def effective_fish(count: np.ndarray, weight: np.ndarray) -> float:
    """How many unweighted fish would tell as much as these (Kish 1965)."""
    return float((count @ weight) ** 2 / (count @ weight**2))


def between_hauls(
    influence: np.ndarray, count: np.ndarray, haul: np.ndarray | None
) -> tuple[np.ndarray, float] | None:
    """The covariance of some estimates and its degrees of freedom, unless hauls are too few.

    `influence` [row, estimate] is how far one fish of each row moves the estimates.
    """
    if haul is None:
        return None
    names, place = np.unique(haul, return_inverse=True)
    if names.size < FEWEST_HAULS:
        return None
    totals = np.array([np.bincount(place, count * column) for column in influence.T])
    return totals @ totals.T * names.size / (names.size - 1), names.size - 1.0
