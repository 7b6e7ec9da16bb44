"""Total mortality from the decline of numbers with age."""

import math
from dataclasses import dataclass, replace

import numpy as np

from growthdash.core.biology._estimate import Estimate, effective_fish, estimate
from growthdash.errors import InputError

METHODS = {
    "chapman_robson": "Chapman–Robson",
    "chapman_robson_corrected": "Chapman–Robson, corrected for bias",
    "regression": "Regression",
    "weighted_regression": "Weighted regression",
}
_FEWEST_AGES = 3
_FEWEST_FISH = 20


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
    older: float = 0.0,
) -> CatchCurve:
    """Estimate Z, by default from the commonest age to the oldest.

    With n fish that are together T years older than the first age, Chapman and Robson (1960) give

        Z = −ln(T / (n + T − 1)).

    Its bias is (n − 1)(n − 2) / (n (T + 1)(n + T − 1)), and its error is scaled by the scatter of
    the numbers (Smith et al. 2012). The regressions are of ln(number) on age; the second is
    weighted by what the first predicts.

    Args:
        age: In years, of each row. Fractions are dropped.
        count: How many fish a row stands for.
        span: The first and last age to use. An infinite end is proposed.
        weight: Sampling weights, which raise the fish to the catch.
        older: The number of further fish that are only known to be older than all of these.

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
    numbers = np.zeros(last - first + 1)
    numbers[(ages[used] - first).astype(int)] = catch[used] * fish / catch[used].sum()
    estimates = _chapman_robson(numbers) | _regressions(numbers)
    slope = estimates["weighted_regression"].value
    if not slope > 0:
        raise InputError(
            f"Numbers do not fall from age {first} to {last}, so they tell nothing of mortality. "
            "Choose older ages, or check that the fish were not picked by age or length."
        )
    left_out = (catch[ages > last].sum() + older * raising.mean()) / catch[used].sum()
    expected = math.exp(-slope * numbers.size)
    cut_off = left_out > 0.005 or (expected > 0.05 and expected * fish > 10)
    return CatchCurve(
        ages=ages,
        catch=catch,
        span=(first, last),
        fish=float(count[rows].sum()),
        estimates=estimates,
        method="weighted_regression" if cut_off else "chapman_robson_corrected",
    )


def _chapman_robson(numbers: np.ndarray) -> dict[str, Estimate]:
    years = np.arange(numbers.size)
    n, t = numbers.sum(), years @ numbers
    survival = t / (n + t - 1)
    plain = -math.log(survival)
    corrected = plain - (n - 1) * (n - 2) / (n * (t + 1) * (n + t - 1))
    expected = np.maximum(numbers[0] * survival**years, 1e-300)
    scatter = np.sum((numbers - expected) ** 2 / expected) / (numbers.size - 1)
    sampling = 2 * math.sinh(abs(corrected) / 2) / math.sqrt(n)
    error = sampling * math.sqrt(scatter)
    # Numbers that happen to lie on the curve are no surer for it than their sampling allows.
    found = {
        key: estimate(z, max(error, sampling), numbers.size - 1, floor=0)
        for key, z in (("chapman_robson", plain), ("chapman_robson_corrected", corrected))
    }
    return {key: replace(each, standard_error=error) for key, each in found.items()}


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
    freedom = np.count_nonzero(weight) - 2
    error = math.sqrt(weight @ (y - fitted) ** 2 / freedom / spread)
    return estimate(-slope, error, freedom, floor=min(0, -slope)), fitted
