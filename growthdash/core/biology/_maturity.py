"""The share of fish that is mature, against length or age."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from growthdash.core.biology._estimate import (
    Estimate,
    between_hauls,
    effective_fish,
    estimate,
    reach,
)
from growthdash.errors import InputError

_FEWEST_FISH = 10


@dataclass(frozen=True, kw_only=True)
class Ogive:
    """The share mature at x is 1 / (1 + exp(−intercept − slope·x)).

    `covariance` is that of the intercept and slope. `span` is the range of x in the data.
    """

    intercept: float
    slope: float
    covariance: np.ndarray
    freedom: float
    fish: float
    span: tuple[float, float]

    @property
    def spans_half(self) -> bool:
        """Whether the point at which half are mature lies within the data."""
        return self.span[0] <= -self.intercept / self.slope <= self.span[1]

    def reaches(self, share: float) -> Estimate:
        """The length or age at which this share is mature, with its delta-method error."""
        x = (logit(share) - self.intercept) / self.slope
        gradient = np.array([1, x]) / self.slope
        return estimate(x, math.sqrt(gradient @ self.covariance @ gradient), self.freedom)

    def predict(self, x: ArrayLike) -> np.ndarray:
        """The share mature at each length or age."""
        return expit(self.intercept + self.slope * np.asarray(x, dtype=float))

    def limits(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The 95% interval of `predict`."""
        design = np.column_stack([np.ones(x.size), x])
        half = reach(self.freedom) * np.sqrt(np.sum(design @ self.covariance * design, axis=1))
        middle = self.intercept + self.slope * x
        return expit(middle - half), expit(middle + half)


def fit_ogive(
    x: np.ndarray,
    mature: np.ndarray,
    count: np.ndarray,
    *,
    weight: np.ndarray | None = None,
    haul: np.ndarray | None = None,
    what: str = "length",
) -> Ogive:
    """Fit a logistic curve by maximum likelihood, or say why the fish do not allow one.

    Args:
        x: The length or age of each row, which `what` names.
        mature: 1 for mature fish and 0 for immature ones.
        count: How many fish a row stands for.
        weight: Their sampling weights. With these or with hauls, errors are sandwich estimates.
        haul: A number that the fish caught together share.

    >>> age, mature = np.repeat([1.0, 2, 3], 2), np.tile([0, 1], 3)
    >>> ogive = fit_ogive(age, mature, np.array([9.0, 1, 5, 5, 1, 9]), what="age")
    >>> round(ogive.reaches(0.5).value, 3), ogive.predict([1, 3]).round(2).tolist()
    (2.0, [0.1, 0.9])
    """
    _check_overlap(x, mature, count, what)
    raising = np.ones(x.size) if weight is None else weight * count.sum() / (count @ weight)
    distinct, place = np.unique(x, return_inverse=True)
    fish = np.bincount(place, count * raising)
    line, covariance = _maximum(distinct, fish, np.bincount(place, count * raising * mature))
    design = np.column_stack([np.ones(x.size), x])
    influence = design @ covariance * (raising * (mature - expit(design @ line)))[:, None]
    freedom = math.inf
    if clustered := between_hauls(influence, count, haul):
        covariance, freedom = clustered
    elif np.ptp(raising) > 0:
        covariance, freedom = influence.T * count @ influence, effective_fish(count, raising) - 2
    doubt = reach(freedom) * math.sqrt(covariance[1, 1])
    if line[1] < -doubt:
        raise InputError(_falls(what))
    if not line[1] > doubt:
        raise InputError(
            f"The share of mature fish does not clearly rise with {what}, so no {what} at "
            "maturity can be given. That takes more fish on both sides of maturation."
        )
    return Ogive(
        intercept=float(line[0]),
        slope=float(line[1]),
        covariance=covariance,
        freedom=freedom,
        fish=float(count.sum()),
        span=(float(distinct[0]), float(distinct[-1])),
    )


def _falls(what: str) -> str:
    return f"The share of mature fish falls with {what}. Check which stages count as mature."


def _check_overlap(x: np.ndarray, mature: np.ndarray, count: np.ndarray, what: str) -> None:
    """The likelihood has a maximum only if immature and mature fish overlap."""
    if count.sum() < _FEWEST_FISH:
        raise InputError(
            f"Maturity at {what} needs at least {_FEWEST_FISH} fish with both, and there are "
            f"{count.sum():g}."
        )
    immature, adult = x[mature == 0], x[mature == 1]
    if not (immature.size and adult.size):
        raise InputError(
            f"All {count.sum():,.0f} fish count as {'mature' if adult.size else 'immature'}, so "
            f"the {what} at maturity cannot be told. Check which stages count as mature."
        )
    if np.ptp(x) == 0:
        raise InputError(f"Maturity at {what} cannot be told, as all fish have one {what}.")
    last, first = immature.max(), adult.min()
    if last <= first:
        where = f"between {what}s {last:g} and {first:g}" if last < first else f"at {what} {last:g}"
        raise InputError(
            f"Maturation falls {where}: all fish below are immature and all above are mature. "
            "A curve needs both kinds over a range, so none is fitted."
        )
    if adult.max() <= immature.min():
        raise InputError(_falls(what))


def _maximum(x: np.ndarray, fish: np.ndarray, mature: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The intercept and slope and their covariance, by Newton's method with halved steps."""
    centre = fish @ x / fish.sum()
    scale = math.sqrt(fish @ (x - centre) ** 2 / fish.sum())
    design = np.column_stack([np.ones(x.size), (x - centre) / scale])

    def likelihood(line: np.ndarray) -> float:
        return mature @ (design @ line) - fish @ np.logaddexp(0, design @ line)

    line = np.zeros(2)
    for _ in range(100):
        share = expit(design @ line)
        covariance = np.linalg.pinv(design.T * (fish * share * (1 - share)) @ design, rcond=1e-30)
        step = covariance @ (design.T @ (mature - fish * share))
        while np.abs(step).max() > 1e-4 and likelihood(line + step) < likelihood(line):
            step /= 2
        line += step
        if np.abs(step).max() < 1e-9:
            break
    back = np.array([[1, -centre / scale], [0, 1 / scale]])
    return back @ line, back @ covariance @ back.T
