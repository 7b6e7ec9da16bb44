"""Total mortality from the decline of numbers with age."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from growthdash.core.biology._estimate import Estimate, effective_fish, estimate, reach
from growthdash.errors import InputError

METHODS = {
    "chapman_robson": "Chapman–Robson",
    "chapman_robson_corrected": "Chapman–Robson, corrected for bias",
    "regression": "Regression",
    "weighted_regression": "Weighted regression",
}
_FEWEST_AGES = 3
_FEWEST_FISH = 20
_MOST_UNEVEN = 100.0


@dataclass(frozen=True, kw_only=True)
class CatchCurve:
    """Z per year by each of `METHODS`, from the ages in `span`, both ends included.

    `catch` has the numbers at all `ages`. `method` is the one to quote: the corrected estimate of
    Chapman and Robson, unless older fish are missing, which it cannot allow for.
    """

    ages: np.ndarray
    catch: np.ndarray
    span: tuple[int, int]
    fish: float
    estimates: dict[str, Estimate]
    method: str

    @property
    def total_mortality(self) -> Estimate:
        return self.estimates[self.method]


def fit_catch_curve(
    age: np.ndarray,
    count: np.ndarray,
    span: tuple[float, float] | None = None,
    *,
    weight: np.ndarray | None = None,
    cell: np.ndarray | None = None,
    cut_off: bool = False,
) -> CatchCurve:
    """Estimate Z, by default from the commonest age to the oldest.

    With n fish that are together T years older than the first age, Chapman and Robson (1960) give

        Z = −ln(T / (n + T − 1)).

    Its bias is (n − 1)(n − 2) / (n (T + 1)(n + T − 1)), and its error is scaled by the scatter of
    the numbers (Smith et al. 2012). Its interval adds the variance from sampling to that from
    uneven year classes. The regressions are of ln(number) on age; the second is weighted by what
    the first predicts.

    Args:
        age: In years, of each row. Fractions are dropped.
        count: How many fish a row stands for.
        span: The first and last age to use. An infinite end is proposed.
        weight: Sampling weights, which raise the fish to the catch.
        cell: The length class of each row, if the weights are fish measured ÷ fish aged in it.
        cut_off: Whether older fish were caught but are not among these, as in a plus group.

    >>> curve = fit_catch_curve(np.arange(1, 9), np.array([90, 400, 200, 100, 50, 25, 12, 6]))
    >>> curve.span, round(curve.estimates["regression"].value, 2)
    ((2, 8), 0.7)
    """
    raising = np.ones(age.size) if weight is None else weight
    classes = np.floor(age + 1e-9)
    ages, place = np.unique(classes, return_inverse=True)
    catch = np.bincount(place, count * raising)
    low, high = span or (-math.inf, math.inf)
    if not math.isfinite(low):
        low = ages[np.argmax(np.where(ages <= high, catch, 0))]
    used = (ages >= low) & (ages <= high)
    if used.sum() < _FEWEST_AGES:
        which = "among those chosen" if span else f"from the commonest, age {low:g}, on"
        raise InputError(
            f"A catch curve needs fish of at least {_FEWEST_AGES} ages, and there "
            f"{'is' if used.sum() == 1 else 'are'} {used.sum()} {which}."
        )
    first, last = int(ages[used][0]), int(ages[used][-1])
    rows = used[place]
    fish = effective_fish(count[rows], raising[rows])
    if fish < _FEWEST_FISH:
        raise InputError(
            f"A catch curve needs at least {_FEWEST_FISH} fish, and ages {first} to {last} have "
            f"{'the worth of ' * (weight is not None)}{math.floor(fish)}."
        )
    if last - first > 1000:
        raise InputError(f"Ages of {first} to {last} years are too far apart for a catch curve.")
    years, scale = (ages[used] - first).astype(int), fish / catch[used].sum()
    numbers = np.bincount(years, catch[used] * scale)
    noise = np.interp(
        np.arange(numbers.size), years, (np.bincount(place, count * raising**2) / catch)[used]
    )
    design = 1.0 if cell is None else _design_effect(classes, rows, count, raising, cell)
    estimates = _chapman_robson(numbers, noise * scale, design) | _regressions(numbers)
    slope = estimates["weighted_regression"].value
    if not slope > 0:
        raise InputError(
            f"Numbers do not fall from age {first} to {last}, so they tell nothing of mortality. "
            "Choose older ages, or check that the fish were not picked by age or length."
        )
    left_out = catch[ages > last].sum() / catch[used].sum()
    expected = math.exp(-slope * numbers.size)
    cut_off = cut_off or left_out > 0.005 or (expected > 0.05 and expected * fish > 10)
    return CatchCurve(
        ages=ages,
        catch=catch,
        span=(first, last),
        fish=float(count[rows].sum()),
        estimates=estimates,
        method="weighted_regression" if cut_off else "chapman_robson_corrected",
    )


def shows_quota(length: np.ndarray, count: np.ndarray, year: np.ndarray | None = None) -> bool:
    """Whether, in some usual width of class, many classes hold the same largest number of fish.

    That is the mark of ageing a fixed number at each length, and next to never comes by chance.

    >>> length = np.arange(20.0, 32)
    >>> shows_quota(length, np.array([2, 7, 10, 10, 10, 10, 10, 10, 10, 8, 3, 1]))
    True
    """
    place = np.zeros(length.size, int) if year is None else np.unique(year, return_inverse=True)[1]
    in_year, span = np.bincount(place, count), np.ptp(length)
    for width in (w * 10.0**power for power in range(-3, 3) for w in (1, 2, 2.5, 2.54, 5)):
        if not 5 <= span / width <= 300:
            continue
        size = np.floor(length / width + 1e-6).astype(int)
        size, classes = size - size.min(), np.ptp(size) + 1
        fish = np.bincount(place * classes + size, count, in_year.size * classes).reshape(
            -1, classes
        )
        most = fish.max(axis=1)
        full = np.sum(fish == most[:, None], axis=1)
        capped = (most >= 4) & (full >= 5) & (3 * full >= np.count_nonzero(fish, axis=1))
        if 2 * in_year[capped].sum() > in_year.sum():
            return True
    return False


def _chapman_robson(numbers: np.ndarray, noise: np.ndarray, design: float) -> dict[str, Estimate]:
    """Sampling gives each number `noise` times the Poisson variance, and the mean age `design`."""
    years = np.arange(numbers.size)
    n, t = numbers.sum(), years @ numbers
    survival = t / (n + t - 1)
    plain = -math.log(survival)
    corrected = plain - (n - 1) * (n - 2) / (n * (t + 1) * (n + t - 1))
    decline = np.maximum(survival**years, 1e-200)
    scatter = np.sum((numbers - numbers[0] * decline) ** 2 / decline) / numbers[0] / years[-1]
    error = 2 * math.sinh(abs(corrected) / 2) * math.sqrt(scatter / n)

    # That error is too small for large samples, in which the year classes' strengths matter most.
    shares, mean = decline / decline.sum(), t / n
    spread = mean * (1 + mean)
    unevenness, classes = _unevenness(numbers, n * shares, noise)
    sampling = design * spread / n
    recruitment = unevenness * shares**2 @ (years - mean) ** 2
    total = sampling + recruitment
    half = reach((classes - 2) * (total / recruitment) ** 2 if recruitment else math.inf)
    half *= math.sqrt(total) / spread
    pairs = (("chapman_robson", plain), ("chapman_robson_corrected", corrected))
    return {key: Estimate(z, error, max(z - half, 0.0), z + half) for key, z in pairs}


def _unevenness(numbers: np.ndarray, expected: np.ndarray, noise: np.ndarray) -> tuple[float, int]:
    """The squared CV of year classes that makes Pearson's χ² right, and the classes it rests on."""
    classes = max(int(np.sum(expected >= 3 * noise)), _FEWEST_AGES)
    used = np.argsort(-expected / noise)[:classes]

    def excess(square: float) -> float:
        variance = expected * (noise + square * expected)
        return np.sum((numbers - expected)[used] ** 2 / variance[used]) - (classes - 2)

    if excess(0) <= 0 or excess(_MOST_UNEVEN) >= 0:
        return (0.0 if excess(0) <= 0 else _MOST_UNEVEN), classes
    return brentq(excess, 0, _MOST_UNEVEN), classes


def _design_effect(
    age: np.ndarray, used: np.ndarray, count: np.ndarray, raising: np.ndarray, cell: np.ndarray
) -> float:
    """The variance of the mean age that a key gives, over that with the fish's weights alone."""
    apart = used * (age - np.average(age, weights=count * raising * used))
    cell = np.unique(cell, return_inverse=True)[1]
    aged = np.bincount(cell, count)[cell]
    usual = np.bincount(cell, count * apart)[cell] / aged
    within = (raising * (apart - usual)) ** 2 * aged / np.maximum(aged - 1, 1)
    variance = count @ (within + raising * usual**2) / (count @ (raising * used))
    fish = effective_fish(count[used], raising[used])
    return float(variance * fish / (count @ (raising * apart**2)))


def _regressions(numbers: np.ndarray) -> dict[str, Estimate]:
    years = np.flatnonzero(numbers)
    logs = np.log(numbers[years])
    plain, fitted = _decline(years, logs, np.ones(years.size))
    weights = np.maximum(fitted, 0)
    enough = np.count_nonzero(weights) >= _FEWEST_AGES
    weighted = _decline(years, logs, weights)[0] if enough else plain
    return {"regression": plain, "weighted_regression": weighted}


def _decline(x: np.ndarray, y: np.ndarray, weight: np.ndarray) -> tuple[Estimate, np.ndarray]:
    """Minus the slope of the weighted line, and the line's values."""
    centred = x - weight @ x / weight.sum()
    spread = weight @ centred**2
    slope = weight @ (centred * y) / spread
    fitted = weight @ y / weight.sum() + slope * centred
    freedom = int(np.count_nonzero(weight)) - 2
    error = math.sqrt(weight @ (y - fitted) ** 2 / freedom / spread)
    return estimate(-slope, error, freedom, floor=min(0, -slope)), fitted
