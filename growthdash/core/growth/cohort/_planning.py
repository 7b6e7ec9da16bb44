"""What a survey like this one would show with more or fewer fish, or with a gear that selects."""

import dataclasses
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, fdtri

from growthdash.core._progress import counted
from growthdash.core.growth._hauls import effective_terms
from growthdash.core.growth.cohort import estimates
from growthdash.core.growth.cohort._noise import Noise, products
from growthdash.core.growth.cohort._optimum import as_yearly, find_optimum, on_one_thread, refit
from growthdash.core.growth.cohort._year_test import YearTest
from growthdash.core.growth.cohort.cells import Cells
from growthdash.core.growth.cohort.flags import _FEW_FISH_PER_PARAMETER
from growthdash.core.growth.cohort.likelihood import Likelihood
from growthdash.core.growth.cohort.options import CohortOptions
from growthdash.core.growth.cohort.uncertainty import Uncertainty
from growthdash.errors import InputError

POWER = 0.8
SELECTIONS = (1 / 3, 1 / 2, 2 / 3, 1.0, 1.5, 2.0, 3.0)

_SIGNIFICANCE = 0.05
_SURVEYS = 4000
_SIZES = 33
_MOST_TIMES_PRESENT = 30


@dataclass(frozen=True, kw_only=True)
class SurveyPlan:
    """With `fish` fish a year, a change is found with the chance `power`.

    `margin` and `spread_margin` are half the 95% interval of a typical year's asymptote and
    spread, as shares of them. `needed` fish a year give a power of `POWER`: the first of `fish` if
    that is enough, and infinity if the last is not. The survey has `present` fish a year.

    A gear that catches the oldest fish `SELECTIONS` times as readily as the youngest shifts the
    estimates by the shares in `asymptote_bias`, `spread_bias` and `rate_bias`.
    """

    present: float
    present_power: float
    needed: float
    fish: np.ndarray
    power: np.ndarray
    margin: np.ndarray
    spread_margin: np.ndarray
    asymptote_bias: np.ndarray
    spread_bias: np.ndarray
    rate_bias: np.ndarray


@on_one_thread
def plan_survey(cells: Cells, options: CohortOptions, *, change: float, years: int) -> SurveyPlan:
    """How many fish a year the test of `compare_asymptotes` needs to find a change.

    The surveys have the years, ages and age composition of this one, and n times its fish in n
    times its hauls. Their standardised mean lengths are drawn around those of the constant fit, in
    which the asymptote of the last years is changed, with the covariance

        Σ(n) = (sampling + scatter that falls with more fish) / n + scatter that stays.

    The test is linear in those means, so no survey has to be refitted. This and the effect of a
    selective gear follow Croll (2022, Figs. 2.5 and 2.6).

    Args:
        cells: The sample, from `tabulate`.
        options: Groups with their own asymptote, and whether cohorts may shrink.
        change: That in the asymptote, as a share of it.
        years: The number of years of growth, at the end of the series, for which it lasts.

    >>> from growthdash.core.growth.cohort.cells import tabulate
    >>> year, age = np.indices((8, 5)).reshape(2, -1).repeat(2, axis=1) + [[2000], [1]]
    >>> length = 400 * (1 - np.exp(-0.3 * age)) + np.tile([-30, 30], 40)
    >>> cells = tabulate(age=age, length=length, year=year, count=np.full(80, 20), class_width=1)
    >>> plans = [plan_survey(cells, CohortOptions(), change=x, years=3) for x in (0.03, 0.06)]
    >>> round(plans[0].needed / plans[1].needed)
    4
    """
    null = find_optimum(cells, options, yearly=False).point
    free = refit(null, cells, options, yearly=True).point
    noise, at_null = Noise(free), as_yearly(null, free)
    test, uncertainty = YearTest(at_null, noise), Uncertainty(free)
    found = estimates.asymptotes(free, uncertainty, options.groups)
    if not test.directions.size or np.isnan(found.mean).all():
        raise InputError("These data give no yearly asymptotes to plan from.")
    if years >= found.years.size:
        raise InputError(
            f"A change that lasts {years} years fills this series of {found.years.size} years of "
            "growth, and leaves none to compare it with. Let it last fewer years."
        )
    shift = np.tensordot(noise.root * _shift(at_null, change, years), test.directions)
    lasting = products(test.directions, noise.lasting[..., None] * test.directions)
    freedom = float(noise.freedom(test.directions, together=True))

    def power(times: float) -> float:
        covariance = (test.sampling + test.extra - lasting) / times + lasting
        return _power(shift, covariance, np.trace(test.independent) / times, freedom)

    def margin(times: float) -> float:
        errors = _Resized(uncertainty, noise, times)
        resized = estimates.asymptotes(free, errors, options.groups)
        return float(np.nanmedian(resized.high / resized.mean - 1))

    sampled_years = cells.sampled.any(axis=1).sum()
    present = float(cells.fish.sum() / sampled_years)
    fewest = _FEW_FISH_PER_PARAMETER * uncertainty.rank / sampled_years
    fish = np.geomspace(fewest, _MOST_TIMES_PRESENT * max(present, fewest), _SIZES)
    powers = np.array([power(n / present) for n in fish])
    enough = np.interp(POWER, np.maximum.accumulate(powers), np.log(fish), right=np.inf)
    spread = np.ma.median(np.ma.masked_invalid(1.96 * found.spread_standard_error / found.spread))
    asymptote_bias, spread_bias, rate_bias = _selection_bias(null, options)
    return SurveyPlan(
        present=present,
        present_power=power(1),
        needed=float(np.exp(enough)),
        fish=fish,
        power=powers,
        margin=np.array([margin(n / present) for n in fish]),
        spread_margin=np.ma.filled(spread, np.nan) * np.sqrt(present / fish),
        asymptote_bias=asymptote_bias,
        spread_bias=spread_bias,
        rate_bias=rate_bias,
    )


def _shift(point: Likelihood, change: float, years: int) -> np.ndarray:
    """What the change does to the mean of each year and age."""
    parameters = point.parameters.copy()
    terms = point.design.asymptote[:, -years:]
    parameters[1 + np.unique(terms[terms >= 0])] *= 1 + change
    return Likelihood(point.design, parameters, point.corner).mean - point.mean


def _power(shift: np.ndarray, covariance: np.ndarray, least: float, freedom: float) -> float:
    """The share of simulated surveys in which `YearTest` finds the shift."""
    random = np.random.default_rng(0)
    variances, axes = np.linalg.eigh(covariance)
    draws = random.standard_normal((_SURVEYS, shift.size)) * np.sqrt(np.maximum(variances, 0))
    squares = np.sum((shift @ axes + draws) ** 2, axis=1)
    terms, noise = effective_terms(covariance), np.trace(covariance)
    if freedom < 1e6:
        limit = fdtri(terms, freedom, 1 - _SIGNIFICANCE)
        noise = noise * random.chisquare(freedom, _SURVEYS) / freedom
    else:
        limit = chdtri(terms, _SIGNIFICANCE) / terms
    return float(np.mean(squares > limit * np.maximum(noise, least)))


class _Resized:
    """The errors of the mean asymptotes with `times` as many fish."""

    def __init__(self, uncertainty: Uncertainty, noise: Noise, times: float) -> None:
        self._uncertainty, self.quantile = uncertainty, uncertainty.quantile
        influence = noise.scores @ uncertainty.inverse_information[: noise.slopes.shape[-1]]
        scatter = (noise.extra - noise.lasting) / times + noise.lasting
        self._covariance = noise.sampling_of(influence) / times
        self._covariance += products(influence, scatter[..., None] * influence)

    def standard_error(self, gradient: np.ndarray) -> np.ndarray:
        variance = np.maximum(np.sum((gradient @ self._covariance) * gradient, axis=-1), 0)
        return np.where(np.isnan(self._uncertainty.standard_error(gradient)), np.nan, variance**0.5)


def _selection_bias(point: Likelihood, options: CohortOptions) -> np.ndarray:
    """Refit the fish that `point` expects, caught with a chance that is linear in length.

    A chance of 1 + α(ℓ − E) moves the mean E of a normal cell by αV, and takes (αV)² from its
    variance V.
    """
    cells = point.design.cells
    fish = cells.fish.sum(axis=0)
    at_age = np.sum(cells.fish * point.mean, axis=0)[fish > 0] / fish[fish > 0]
    found = []
    for selection in counted(SELECTIONS, "Trying gears that select by length"):
        slope = (selection - 1) / max(np.ptp(at_age), cells.class_width)
        # No fish has a negative chance, so the line is held above it for nearly all of a cell.
        least = 2.5 * abs(slope) * np.sqrt(point.variance)
        chance = np.maximum(1 + slope * (point.mean - at_age.min()), least)
        moved, weight = slope * point.variance / chance, cells.weight * chance
        caught = dataclasses.replace(
            cells,
            weight=weight * cells.weight.sum() / weight.sum(),
            mean=cells.sampled * (point.mean + moved),
            variance=cells.sampled * (point.variance - moved**2),
            weighted=False,
        )
        fit = refit(point, caught, options, yearly=False).point
        uncertainty = Uncertainty(fit)
        asymptotes = estimates.asymptotes(fit, uncertainty, options.groups)
        rate = estimates.growth_rate(fit, uncertainty).value
        found.append([asymptotes.mean[-1, -1], asymptotes.spread[-1, -1], rate])
    return (np.array(found) / found[SELECTIONS.index(1)] - 1).T
