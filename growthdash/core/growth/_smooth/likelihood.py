"""The likelihood of the smooth cohort model, with L̄, S̄ and β worked out exactly.

A *point* holds the other parameters on scales without bounds:

    log r, log of the s.d. of the yearly news in growth, artanh of the asymptote's autocorrelation,
    the same two for the youngest age's mean, log cv, log of the CV that a year's cells share, and
    log(1 − p), where that error is in proportion to size to the power p.

The last two are no part of the fitted model, which has them as `PLAIN`. Intervals allow for them.
Sizes are divided by their mean and the driver is standardised, so that no unit matters.
"""

from typing import NamedTuple

import numpy as np

from growthdash.core.growth._smooth.series import Driver, MeanSizes
from growthdash.core.growth.cohort.design import GROWTH_RATE_RANGE

_SD, _MEMORY = np.log([1e-5, 1.0]), np.arctanh([-0.999, 0.999])
BOUNDS = np.array([np.log(GROWTH_RATE_RANGE), _SD, _MEMORY, _SD, _MEMORY, _SD, _SD, (-6, 1.6)])
PLAIN = (-np.inf, -np.inf)
_RIDGE = 1e-10


class Solution(NamedTuple):
    """For each point: −log L, the same with the linear terms integrated out, and those terms."""

    value: np.ndarray
    restricted: np.ndarray
    terms: np.ndarray
    covariance: np.ndarray


class States(NamedTuple):
    """The size at each age and then the asymptote, as [point, year, state].

    `variance` holds if L̄, S̄ and β are known, and `doubt` is what estimating them adds.
    `sums` [point, sum] are weighted sums of the asymptotes, and `sums_variance` includes the doubt.
    """

    mean: np.ndarray
    variance: np.ndarray
    doubt: np.ndarray
    sums: np.ndarray
    sums_variance: np.ndarray


def natural(points: np.ndarray) -> np.ndarray:
    """The rows that the filter takes, for points with or without their last two coordinates."""
    models = np.tile([*[0.0] * 6, *PLAIN], (len(points), 1))
    models[:, : points.shape[1]] = points
    models = np.exp(models)
    models[:, 7] = 1 - models[:, 7]
    models[:, 0] = np.exp(-models[:, 0])
    models[:, 2:5:2] = np.tanh(points[:, 2:5:2])
    models[:, 1:4:2] *= np.cosh(points[:, 2:5:2])
    models[:, 1] /= 1 - models[:, 0]
    return models


class Likelihood:
    """The model for these sizes, carried on for `ahead` years without data."""

    def __init__(self, sizes: MeanSizes, driver: Driver | None, ahead: int = 0) -> None:
        sampled, past, ages = sizes.sampled, sizes.years.size, sizes.ages.size
        self.scale = float(np.nanmean(sizes.mean))
        self.typical = sizes.typical / self.scale
        self.cells = int(sampled.sum())

        def padded(values: np.ndarray, fill: float = 0.0) -> np.ndarray:
            return np.concatenate([values, np.full((ahead, *values.shape[1:]), fill)])

        variance = 0.0 if sizes.variance is None else sizes.variance / self.scale**2
        self._variance = padded(np.where(sampled, variance, -1.0), -1.0)
        self._shared = padded(np.zeros(past) if sizes.shared is None else sizes.shared)
        columns = [np.zeros(sampled.shape)] * 2
        self._driver = np.zeros(past + ahead + ages - 1)
        self.driver_mean, self.driver_sd = 0.0, 1.0
        if driver is not None:
            values = driver.at(sizes.years[0] + np.arange(1 - ages, past + ahead))
            acting = values[: past + ages - 2]
            self.driver_mean, self.driver_sd = float(acting.mean()), float(acting.std())
            self._driver = (values - self.driver_mean) / self.driver_sd
            columns.append(columns[0])
        if sizes.lateness is not None:
            # Growth has a season of its own, so the size of this effect is left to the data.
            columns.append(-sizes.lateness * np.maximum(np.gradient(self.typical), 0.01))
        columns.append(np.where(sampled, sizes.mean / self.scale, 0.0))
        self._targets = padded(np.stack(columns, axis=1))

    def solve(self, points: np.ndarray) -> Solution:
        """Generalised least squares for the linear terms at each of `points` [point, 6 or 8]."""
        return self._filter(natural(points), record=False)[0]

    def states(self, points: np.ndarray, weights: np.ndarray) -> States:
        """Each year's states given all the data, in their unit. `weights` is [sum, year]."""
        models = natural(points)
        solution, means, covariances = self._filter(models, record=True)
        years, columns, ages = self._targets.shape
        step = np.zeros((len(models), ages + 2, ages + 2))
        step[:, np.arange(1, ages), np.arange(ages - 1)] = models[:, :1]
        step[:, 1:ages, ages] = 1 - models[:, :1]
        step[:, 0, 0], step[:, ages, ages] = models[:, 4], models[:, 2]
        design = np.tile(np.eye(ages, ages + 2), (len(models), 1, 1))
        design[..., -1] = self.typical ** models[:, 7:]
        score, information = np.zeros((len(models), columns, ages + 2)), np.zeros(step.shape)
        variance = np.zeros((len(models), years, ages + 2))
        later, sums_variance = np.zeros((len(models), len(weights), ages + 2)), 0.0
        for year in reversed(range(years)):
            seen, prior = self._variance[year] >= 0, covariances[:, year]
            noise = self._variance[year, seen] + (models[:, 5:6] * self.typical[seen]) ** 2
            rows = design[:, seen]
            total = rows @ prior @ rows.mT + noise[:, None] * np.eye(seen.sum())
            weighted = np.linalg.inv(total) @ rows
            precision = rows.mT @ weighted
            carry = step - step @ prior @ precision
            surprise = self._targets[year][:, seen] - means[:, year] @ rows.mT
            score = surprise @ weighted + score @ carry
            information = precision + carry.mT @ information @ carry
            means[:, year] += score @ prior
            unknown = np.eye(ages + 2) - prior @ information
            variance[:, year] = np.sum(prior * unknown, axis=-1)
            # `later` turns a state's prior covariance into that with the rest of each sum.
            own, later = weights[:, year, None] * unknown[:, None, ages], later @ carry
            sums_variance += weights[:, year] * ((own + 2 * later) @ prior)[..., ages]
            later += own
        means[:, :, 2, ages] += self._driver[ages - 1 :]
        effects = means[:, :, :-1]
        mean = means[:, :, -1] + np.einsum("pc,pycs->pys", solution.terms, effects)
        doubt = np.sum(effects * (solution.covariance[:, None] @ effects), axis=2)
        variance, doubt = (part[..., :-1].clip(0) * self.scale**2 for part in (variance, doubt))
        summed = weights @ effects[..., ages]
        sums_variance += np.sum(summed @ solution.covariance * summed, axis=-1)
        sums = mean[..., ages] @ weights.T * self.scale
        return States(
            mean[..., :-1] * self.scale, variance, doubt, sums, sums_variance * self.scale**2
        )

    def _filter(
        self, models: np.ndarray, *, record: bool
    ) -> tuple[Solution, np.ndarray, np.ndarray]:
        # numba takes half a second to load, which the other growth models need not wait for.
        from growthdash.core.growth._smooth.kalman import run_filters

        years, columns, ages = self._targets.shape
        states = np.empty((record * len(models), years, columns, ages + 2))
        covariances = np.empty((record * len(models), years, ages + 2, ages + 2))
        data = (self._targets, self._variance, self._shared, self.typical, self._driver)
        determinant, products = run_filters(models, *data, states, covariances)
        products += np.tril(products, -1).mT
        information = products[:, :-1, :-1] + _RIDGE * np.eye(columns - 1)
        covariance = np.linalg.inv(information)
        terms = -np.linalg.solve(information, products[:, :-1, -1:])[..., 0]
        squares = products[:, -1, -1] + np.sum(terms * products[:, -1, :-1], axis=1)
        value = (determinant + squares + self.cells * np.log(2 * np.pi * self.scale**2)) / 2
        restricted = value + np.linalg.slogdet(information)[1] / 2
        return Solution(value, restricted, terms, covariance), states, covariances
