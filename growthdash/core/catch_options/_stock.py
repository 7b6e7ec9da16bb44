"""A stock at age: its assessed past, and the state from which it is projected.

Numbers are in thousands and weights in kg, so that their products are tonnes. Rates are per year.
"""

import dataclasses
import functools

import numpy as np

RECENT_YEARS = 3


@dataclasses.dataclass(frozen=True, kw_only=True)
class AtAge:
    """A stock's numbers, rates and weights. The last axis is age, whose oldest is a plus group.

    `landed` is the share of the fish caught that is landed. `f_before` and `m_before` are the
    shares of a year's fishing and natural mortality that come before spawning.
    """

    ages: np.ndarray
    numbers: np.ndarray
    f: np.ndarray
    m: np.ndarray
    maturity: np.ndarray
    weight: np.ndarray
    landed: np.ndarray
    landings_weight: np.ndarray
    discards_weight: np.ndarray
    f_before: np.ndarray
    m_before: np.ndarray

    def mean_f(self, span: tuple[int, int]) -> np.ndarray:
        """F̄, the plain mean of F over these ages, both ends included."""
        return self.f[..., (span[0] <= self.ages) & (self.ages <= span[1])].mean(axis=-1)

    @property
    def spawning_biomass(self) -> np.ndarray:
        alive = self.numbers * np.exp(-self.f * self.f_before - self.m * self.m_before)
        return (alive * self.weight * self.maturity).sum(axis=-1)

    @property
    def total_biomass(self) -> np.ndarray:
        return (self.numbers * self.weight).sum(axis=-1)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Assessment(AtAge):
    """Arrays of [year, age]. `caught` has the numbers that were reported, or else Baranov's."""

    years: np.ndarray
    caught: np.ndarray

    def history(self, span: tuple[int, int]) -> dict[str, np.ndarray]:
        """The yearly totals, under the names that a projection gives them."""
        landed = self.caught * self.landed
        landings = (landed * self.landings_weight).sum(axis=1)
        return {
            "ssb": self.spawning_biomass,
            "landings": landings,
            "discards": ((self.caught - landed) * self.discards_weight).sum(axis=1),
            "mean_weight": ratio(landings, landed.sum(axis=1)),
            "f": self.mean_f(span),
            "recruits": self.numbers[:, 0],
        }

    def main_ages(self) -> tuple[int, int]:
        """The ages that have given the middle 70% of the catch by weight, short of the oldest."""
        weight = self.landed * self.landings_weight + (1 - self.landed) * self.discards_weight
        running = (self.caught * weight).sum(axis=0).cumsum()
        places = np.searchsorted(running, running[-1] * np.array([0.15, 0.85]))
        low, high = self.ages[np.minimum(places, self.ages.size - 2)]
        return int(low), int(high)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Stock(AtAge):
    """Arrays of [age] on 1 January of `first_year`. The youngest of `numbers` is still to come.

    `f` is status quo, whose mean over `f_ages` is what options change. `recent_biomass` is the
    total biomass at which fish have these weights. `earlier_ssb` ends with last year's spawning
    biomass, and has one entry for each year of the recruits' age.
    """

    first_year: int
    f_ages: tuple[int, int]
    recent_biomass: float
    earlier_ssb: np.ndarray

    @functools.cached_property
    def f_status_quo(self) -> float:
        return float(self.mean_f(self.f_ages))

    @property
    def size(self) -> np.ndarray:
        """The cube root of the weight in g, which is proportional to length."""
        return np.cbrt(1000 * self.weight)


def present_stock(assessment: Assessment, f_ages: tuple[int, int]) -> Stock:
    """The survivors of the last assessed year, with the means of the last three for all else."""
    means = {
        field.name: getattr(assessment, field.name)[-RECENT_YEARS:].mean(axis=0)
        for field in dataclasses.fields(AtAge)
        if field.name not in ("ages", "numbers")
    }
    survivors = assessment.numbers[-1] * np.exp(-assessment.f[-1] - assessment.m[-1])
    back = np.arange(-int(assessment.ages[0]), 0)
    return Stock(
        ages=assessment.ages,
        numbers=one_year_older(survivors),
        first_year=int(assessment.years[-1]) + 1,
        f_ages=f_ages,
        recent_biomass=float(assessment.total_biomass[-RECENT_YEARS:].mean()),
        earlier_ssb=assessment.spawning_biomass[np.maximum(back, -assessment.years.size)],
        **means,
    )


def one_year_older(survivors: np.ndarray) -> np.ndarray:
    """Move the first axis up by one age. The plus group keeps its own, and no recruits come."""
    older = np.empty_like(survivors)
    older[0], older[1:] = 0, survivors[:-1]
    older[-1] += survivors[-1]
    return older


def share_caught(f: np.ndarray, m: np.ndarray) -> np.ndarray:
    """Baranov's share of the fish alive on 1 January that is caught within the year.

    >>> round(float(share_caught(np.array(0.3), np.array(0.1))), 4)
    0.2473
    """
    total = np.maximum(f + m, 1e-12)
    return -np.expm1(-total) * f / total


def survivorship(total_mortality: np.ndarray) -> np.ndarray:
    """The fish at each age, along the first axis, for each recruit a year at equilibrium."""
    alive = np.exp(total_mortality - total_mortality.cumsum(axis=0))
    alive[-1] /= -np.expm1(-np.maximum(total_mortality[-1], 1e-3))
    return alive


def ratio(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    """A quotient that is NaN where there is nothing to divide by."""
    return above / np.where(below > 0, below, np.nan)
