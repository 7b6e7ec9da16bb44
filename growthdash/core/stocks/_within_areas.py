"""Slopes within areas, where areas share their years and good years come in runs.

For one species, y[area, year] = level[area] + slope · x[area, year] + shared[year] + own[area,
year]. Both random parts are AR(1) series. A dozen years say little about autocorrelation, so the
species inform it together, and the t distribution of each slope is averaged over every
autocorrelation and share of variance, weighted by the restricted likelihood.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import stdtr, stdtrit

from growthdash.core.stocks.trends import FEWEST_POINTS

# Below 0 nothing is tried: errors of measurement alternate, and would hide the runs beneath them.
_AUTOCORRELATIONS = np.linspace(0, 0.9, 7)
# The shared part is one series a species, so its autocorrelation leans on that of the areas' own
# parts, with a standard deviation of 0.2 below it. It may well be far above it (0.4), because
# climate comes in runs of years and the areas' own errors of sampling do not.
_EXCESS = _AUTOCORRELATIONS - _AUTOCORRELATIONS[:, None]  # [own, shared]
_LOG_PRIOR = -0.5 * (_EXCESS / np.where(_EXCESS > 0, 0.4, 0.2)) ** 2
# The variance of the shared part over that of an area's own.
_RATIOS = np.r_[0, np.geomspace(0.02, 50, 15)]
_NEGLIGIBLE = 1e-8


@dataclass(frozen=True, eq=False)
class Slope:
    """What is known of a slope: a mixture of t distributions, in the shares `weights`."""

    weights: np.ndarray
    centres: np.ndarray
    errors: np.ndarray
    freedom: int

    @property
    def value(self) -> float:
        return float(self.weights @ self.centres)

    @property
    def p_value(self) -> float:
        """Two-sided, for a slope of zero."""
        tail = self.weights @ stdtr(self.freedom, -np.sign(self.value) * self.centres / self.errors)
        return float(2 * min(tail, 1 - tail))

    def interval(self, outside: float = 0.05) -> tuple[float, float]:
        """The interval that leaves out zero just when `p_value` is below `outside`."""
        return self._end(self.centres, outside / 2), -self._end(-self.centres, outside / 2)

    def _end(self, centres: np.ndarray, tail: float) -> float:
        def excess(slope: float) -> float:
            return self.weights @ stdtr(self.freedom, (slope - centres) / self.errors) - tail

        ends, room = centres + stdtrit(self.freedom, tail) * self.errors, self.errors.min()
        return float(brentq(excess, ends.min() - room, ends.max() + room, xtol=1e-6 * room))


class _Fits(NamedTuple):
    """Generalised least squares at each point of a grid, with its restricted log-likelihood."""

    slope: np.ndarray
    error: np.ndarray
    likelihood: np.ndarray
    freedom: int

    def averaged(self, log_weights: np.ndarray) -> Slope:
        weights = np.exp(log_weights - log_weights.max())
        kept = weights > _NEGLIGIBLE
        return Slope(
            weights[kept] / weights[kept].sum(), self.slope[kept], self.error[kept], self.freedom
        )


class _Series(NamedTuple):
    """One area with its level taken out. Each array's first axis is `_AUTOCORRELATIONS`."""

    precision: np.ndarray  # [year, year], and 0 for a year that is missing
    weighted: np.ndarray  # the precision times (x, y)
    products: np.ndarray  # [2, 2], of x and y
    log_determinant: np.ndarray
    contrasts: int


def slopes_within_areas(x: np.ndarray, y: np.ndarray) -> dict[tuple[int, int | None], Slope]:
    """The slopes of arrays [species, area, year] with gaps, by (species, area).

    The area None stands for a species' common slope. Each area's own slope has its own variance.
    A slope is in units of `y` per unit of `x`, in the model that heads this module. It replaces the
    pooled regression of Croll (2022, §3.2), which areas that merely differ in level can tilt:

    >>> x = np.array([[[0.0, 1, 2, 3], [10, 11, 12, 13]]])
    >>> y = np.array([[[0.0, 2.1, 3.9, 6], [-50, -48.1, -45.9, -44]]])
    >>> round(slopes_within_areas(x, y)[0, None].value, 1)
    2.0
    """
    lags = np.abs(np.subtract.outer(*2 * [np.arange(y.shape[-1])]))
    correlations = _AUTOCORRELATIONS[:, None, None] ** lags
    alone: dict[tuple[int, int | None], _Fits] = {}
    together: dict[tuple[int, int | None], _Fits] = {}
    for species, (xs, ys) in enumerate(zip(x, y, strict=True)):
        known = ~np.isnan(xs + ys)
        varying = [a for a, has in enumerate(known) if has.any() and np.ptp(xs[a, has]) > 0]
        areas = {area: _series(xs[area], ys[area], correlations) for area in varying}
        for area, series in areas.items():
            if series.contrasts + 1 >= FEWEST_POINTS:
                alone[species, area] = _fits(
                    series.products, series.log_determinant, series.contrasts
                )
        if len(areas) > 1:
            together[species, None] = _common(list(areas.values()), correlations)
        elif varying and (species, varying[0]) in alone:
            alone[species, None] = alone[species, varying[0]]

    evidence = sum(fits.likelihood for (_, area), fits in alone.items() if area is not None)
    slopes = {place: fits.averaged(np.asarray(evidence)) for place, fits in alone.items()}
    margins = {key: np.logaddexp.reduce(fits.likelihood, axis=2) for key, fits in together.items()}
    total = sum(margins.values(), _LOG_PRIOR)
    for place, fits in together.items():
        slopes[place] = fits.averaged(fits.likelihood + (total - margins[place])[..., None])
    return slopes


def _series(x: np.ndarray, y: np.ndarray, correlations: np.ndarray) -> _Series:
    years = np.flatnonzero(~np.isnan(x + y))
    block = np.s_[:, years[:, None], years]
    inverse = np.linalg.inv(correlations[block])
    level = inverse.sum(axis=2, keepdims=True)
    precision = np.zeros(correlations.shape)
    precision[block] = inverse - level * level.mT / level.sum(axis=1, keepdims=True)
    values = np.zeros((len(x), 2))
    values[years] = np.column_stack([x[years] - x[years].mean(), y[years] - y[years].mean()])
    weighted = precision @ values
    log_determinant = np.linalg.slogdet(correlations[block])[1] + np.log(level.sum(axis=(1, 2)))
    return _Series(precision, weighted, values.T @ weighted, log_determinant, years.size - 1)


def _common(areas: list[_Series], correlations: np.ndarray) -> _Fits:
    """Fits [own autocorrelation, shared autocorrelation, ratio], by Woodbury's identity."""
    total = _Series._make(map(sum, zip(*areas, strict=True)))
    roots = np.linalg.cholesky(correlations)
    values, vectors = np.linalg.eigh(roots.mT @ total.precision[:, None] @ roots)
    loadings = vectors.mT @ roots.mT @ total.weighted[:, None]
    inflation = 1 + _RATIOS[:, None] * values[:, :, None]
    shares = _RATIOS[:, None] / inflation
    shared = (loadings.mT[:, :, None] * shares[..., None, :]) @ loadings[:, :, None]
    return _fits(
        total.products[:, None, None] - shared,
        total.log_determinant[:, None, None] + np.log(inflation).sum(axis=-1),
        total.contrasts,
    )


def _fits(products: np.ndarray, log_determinant: np.ndarray, contrasts: int) -> _Fits:
    xx, xy, yy = products[..., 0, 0], products[..., 0, 1], products[..., 1, 1]
    freedom = contrasts - 1
    # Points on one line leave only rounding, which may be negative.
    squares = np.maximum(yy - xy**2 / xx, 1e-12 * yy + 1e-100)
    likelihood = -0.5 * (log_determinant + np.log(xx) + freedom * np.log(squares))
    return _Fits(xy / xx, np.sqrt(squares / freedom / xx), likelihood, freedom)
