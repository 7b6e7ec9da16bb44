"""Density-dependent growth: how the size that fish grow towards follows the stock's biomass."""

import dataclasses
import math

import numpy as np

from growthdash.core.catch_options._stock import Assessment, Stock
from growthdash.core.growth._smooth.fit import fit_smooth
from growthdash.core.growth._smooth.series import Driver, MeanSizes
from growthdash.errors import InputError

MILLION = 1e6
# However far biomass strays, a fish stays within this fraction of its recent length.
_LARGEST_CHANGE = 0.5
_FEWEST_YEARS = 10
_NORMAL_95 = 1.959964


@dataclasses.dataclass(frozen=True, kw_only=True)
class Crowding:
    """The growth rate r per year, and the slope β with its 95% interval.

    β is the change in the asymptotic size, in g^⅓, for a million tonnes more of total biomass.
    """

    rate: float
    slope: float
    low: float
    high: float

    @property
    def slows_growth(self) -> bool:
        return self.high < 0

    def at(self, position: np.ndarray | float) -> np.ndarray:
        """The slope at 0, the end of its interval with most crowding at 1 and the other at −1."""
        reach = np.where(np.greater(position, 0), self.slope - self.low, self.high - self.slope)
        return self.slope - position * reach

    def held_at(self, position: float) -> "Crowding":
        """The same with a slope that is taken as known."""
        slope = float(self.at(position))
        return dataclasses.replace(self, slope=slope, low=slope, high=slope)

    def draw(self, replicates: int, seed: int) -> np.ndarray:
        """Slopes of which 95% lie within the interval."""
        return self.at(np.random.default_rng([seed, 2]).standard_normal(replicates) / _NORMAL_95)

    def response(self, stock: Stock) -> tuple[float, np.ndarray]:
        """The share of a shift in size that lasts a year, and at each age the share of a new one.

        The youngest fish that have a weight come in at their usual size.
        """
        kept = math.exp(-self.rate)
        return kept, (1 - kept) * (np.arange(stock.ages.size) > np.argmax(stock.weight > 0))

    def lasting_shift(self, stock: Stock, excess: np.ndarray) -> np.ndarray:
        """The shifts in size [age, case] if biomass stays `excess` tonnes above its recent mean."""
        kept, new = self.response(stock)
        return (1 - kept ** np.cumsum(new > 0))[:, None] * self.slope * excess / MILLION


def fit_crowding(assessment: Assessment, sampled: np.ndarray) -> Crowding:
    """Fit the smooth cohort model to the cube roots of the weights, with biomass as its driver.

    `sampled` [year, age] is False for weights that were filled in. Those are left out, as are the
    plus group and years that only repeat another's weights.
    """
    weight = assessment.weight
    same = (weight[1:] == weight[:-1]).all(axis=1)
    own = ~(np.r_[same, False] | np.r_[False, same])
    used = (sampled & (weight > 0) & own[:, None])[:, :-1]
    if used.any(axis=1).sum() < _FEWEST_YEARS or used.any(axis=0).sum() < 3:
        raise InputError(
            f"That takes weights of their own for at least {_FEWEST_YEARS} years and three ages "
            "below the plus group."
        )
    years, ages = (slice(*np.flatnonzero(used.any(axis))[[0, -1]] + [0, 1]) for axis in (1, 0))
    size = np.where(used, np.cbrt(1000 * weight[:, :-1]), np.nan)[years, ages]
    fit = fit_smooth(
        MeanSizes(years=assessment.years[years], ages=assessment.ages[ages], mean=size),
        Driver(years=assessment.years, values=assessment.total_biomass / MILLION),
    )
    slope = fit.slope
    if not (fit.converged and slope and math.isfinite(slope.high - slope.low)):
        raise InputError("The cohort model finds no best fit to these weights.")
    return Crowding(rate=fit.growth_rate.value, slope=slope.value, low=slope.low, high=slope.high)


def weight_factor(stock: Stock, shift: np.ndarray) -> np.ndarray:
    """(1 + d/x)³ for shifts d in size, whose first axis is age."""
    size = np.where(stock.weight > 0, stock.size, np.inf)
    length = shift * (1 / size).reshape(-1, *[1] * (shift.ndim - 1))
    np.clip(length, -_LARGEST_CHANGE, _LARGEST_CHANGE, out=length)
    length += 1
    return length * length * length
