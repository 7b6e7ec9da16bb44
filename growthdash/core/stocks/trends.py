"""Straight-line trends, and p-values that allow for how many were tested."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

FEWEST_POINTS = 3


@dataclass(frozen=True, kw_only=True)
class Line:
    """A least-squares line with the 95% interval and two-sided t test of its slope."""

    points: int
    intercept: float
    slope: float
    standard_error: float
    low: float
    high: float
    p_value: float


def regress(x: np.ndarray, y: np.ndarray) -> Line | None:
    """Fit y = intercept + slope·x where both are known, as Tables 3.2 and 3.3 of Croll (2022) do.

    The slope is in units of `y` per unit of `x`, and its test takes every point as independent.
    None if the points are too few, or `x` does not vary.

    >>> line = regress(np.arange(5.0), np.array([0.1, 0.9, np.nan, 3.1, 3.9]))
    >>> line.points, round(line.slope, 2), round(line.p_value, 4)
    (4, 0.98, 0.0019)
    """
    known = ~np.isnan(x + y)
    x, y = x[known], y[known]
    if x.size < FEWEST_POINTS or np.ptp(x) == 0:
        return None
    slope, freedom = _slope(x, y), x.size - 2
    residual = y - y.mean() - slope * (x - x.mean())
    error = float(np.sqrt(residual @ residual / freedom / (x.size * x.var())))
    margin = float(stdtrit(freedom, 0.975)) * error
    return Line(
        points=x.size,
        intercept=float(y.mean() - slope * x.mean()),
        slope=slope,
        standard_error=error,
        low=slope - margin,
        high=slope + margin,
        p_value=_p_value(slope, error, freedom),
    )


def p_value_by_year(x: np.ndarray, y: np.ndarray) -> float:
    """Test the pooled slope of arrays [area, year], taking whole years as the independent units.

    Areas share good and bad years, which the ordinary test counts as separate evidence. Here the
    standard error comes from leaving out each year in turn: with n years, its square is n − 1
    times the variance of those slopes. NaN if that leaves no slope. Runs of good years and the
    levels of areas are not allowed for.

    >>> years, shared = np.tile(np.arange(5.0), (8, 1)), np.tile([0.0, 2, 1, 0, 3], (8, 1))
    >>> round(regress(years, shared).p_value, 3), round(p_value_by_year(years, shared), 2)
    (0.002, 0.49)
    """
    known = ~np.isnan(x + y)
    x, y, year = x[known], y[known], np.nonzero(known)[1]
    rests = [year != omitted for omitted in np.unique(year)]
    if len(rests) < FEWEST_POINTS or any(np.ptp(x[rest]) == 0 for rest in rests):
        return np.nan
    slopes = np.array([_slope(x[rest], y[rest]) for rest in rests])
    freedom = slopes.size - 1
    return _p_value(_slope(x, y), float(np.sqrt(freedom * slopes.var())), freedom)


def holm(p_values: np.ndarray) -> np.ndarray:
    """Holm's adjustment: below 0.05, the chance of even one false finding is at most 5%.

    The kth smallest of n p-values is multiplied by n − k + 1, and none falls below the one before.

    >>> holm(np.array([0.01, 0.04, 0.03])).round(2).tolist()
    [0.03, 0.06, 0.06]
    """
    order = np.argsort(p_values)
    adjusted = np.empty(order.size)
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(order.size, 0, -1))
    return np.minimum(adjusted, 1)


def _slope(x: np.ndarray, y: np.ndarray) -> float:
    centred = x - x.mean()
    return float(centred @ (y - y.mean()) / (centred @ centred))


def _p_value(slope: float, error: float, freedom: int) -> float:
    return float(2 * stdtr(freedom, -abs(slope) / error)) if error else float(slope == 0)
