"""Fit the cohort model, compare its two forms and test its dependence on single years."""

import dataclasses

import numpy as np
from scipy.special import chdtrc

from growthdash.core._progress import counted
from growthdash.core.growth.cohort import estimates
from growthdash.core.growth.cohort._noise import Noise, SurveyUncertainty
from growthdash.core.growth.cohort._optimum import (
    Optimum,
    as_yearly,
    find_optimum,
    on_one_thread,
    refit,
)
from growthdash.core.growth.cohort._year_test import YearTest
from growthdash.core.growth.cohort.cells import Cells
from growthdash.core.growth.cohort.flags import raise_flags
from growthdash.core.growth.cohort.options import CohortOptions
from growthdash.core.growth.cohort.results import (
    Asymptotes,
    CohortComparison,
    CohortFit,
    Jackknife,
    _IndependentFish,
)
from growthdash.core.growth.cohort.uncertainty import Uncertainty
from growthdash.errors import InputError

_PLAIN = CohortOptions()
_MOST_JACKKNIFE_WORK = 2e9


@on_one_thread
def fit_cohorts(cells: Cells, options: CohortOptions = _PLAIN, *, yearly: bool) -> CohortFit:
    """Fit the cohort model by maximum likelihood, from automatic starts.

    Length in a cohort is normal, and from year T to the next its mean E and variance V follow
    (Croll 2022, eq. 2.7)

        E' = E·exp(−r_B) + L_T·(1 − exp(−r_B))
        V' = V·exp(−2 r_B) + S_T²·(1 − exp(−2 r_B))

    The growth rate r_B is per year. The asymptote L_T and the spread S_T are in the data's unit.

    Args:
        cells: The sample, from `tabulate`.
        options: Groups with their own asymptote, and whether cohorts may shrink.
        yearly: Whether each year has its own L and S, or all years share one pair.

    >>> from growthdash.core.growth.cohort.cells import tabulate
    >>> year, age = np.indices((6, 5)).reshape(2, -1).repeat(2, axis=1) + [[2000], [1]]
    >>> length = 400 * (1 - np.exp(-0.3 * age)) + np.tile([-10, 10], 30)
    >>> fit = fit_cohorts(tabulate(age=age, length=length, year=year), yearly=False)
    >>> print(f"{fit.growth_rate.value:.2f} {fit.asymptotes.mean[0, 0]:.0f}")
    0.30 399
    """
    optimum = find_optimum(cells, options, yearly=yearly)
    return _report(optimum, Noise(optimum.point), options, yearly=yearly)


@on_one_thread
def compare_asymptotes(cells: Cells, options: CohortOptions = _PLAIN) -> CohortComparison:
    """Fit both forms and test whether the asymptote varies between years.

    `p_value` sets the variation in mean length that yearly asymptotes explain against what the
    survey's own scatter, hauls and dates would give (Rao and Scott 1984). The likelihood ratio,
    2 (log L_yearly − log L_constant), treats fish as independent. With sampling weights it is
    divided by the mean design effect of the tested parameters.

    Args:
        cells: The sample, from `tabulate`.
        options: Groups with their own asymptote, and whether cohorts may shrink.

    >>> from growthdash.core.growth.cohort.cells import tabulate
    >>> year, age = np.indices((6, 5)).reshape(2, -1).repeat(2, axis=1) + [[2000], [1]]
    >>> length = 400 * (1 - np.exp(-0.3 * age)) + np.tile([-10, 10], 30)
    >>> length[(year == 2005) & (age > 1)] += 40
    >>> compare_asymptotes(tabulate(age=age, length=length, year=year)).p_value < 0.001
    True
    """
    null = find_optimum(cells, options, yearly=False)
    free = refit(null.point, cells, options, yearly=True)
    noise, at_null = Noise(free.point), as_yearly(null.point, free.point)
    constant = _report(null, Noise(null.point), options, yearly=False)
    yearly = _report(free, noise, options, yearly=True)
    freedom = max(yearly.parameter_count - constant.parameter_count, 0)
    statistic = max(2 * (null.point.value - free.point.value), 0.0)
    if cells.weighted and freedom:
        tested = Uncertainty(at_null).effective_parameters - constant.effective_parameters
        statistic = statistic * freedom / tested if tested > 0 else np.nan
    return CohortComparison(
        constant=constant,
        yearly=yearly,
        statistic=statistic,
        degrees_of_freedom=freedom,
        p_value=YearTest(at_null, noise).p_value() if freedom else np.nan,
        independent_p_value=float(chdtrc(freedom, statistic)) if freedom else np.nan,
    )


@on_one_thread
def jackknife(cells: Cells, options: CohortOptions = _PLAIN, *, yearly: bool = True) -> Jackknife:
    """Refit with each sampled year left out in turn (Croll 2022, Fig. 2.3).

    The arguments and units are those of `fit_cohorts`.

    >>> from growthdash.core.growth.cohort.cells import tabulate
    >>> year, age = np.indices((6, 5)).reshape(2, -1).repeat(2, axis=1) + [[2000], [1]]
    >>> length = 400 * (1 - np.exp(-0.3 * age)) + np.tile([-10, 10], 30)
    >>> refits = jackknife(tabulate(age=age, length=length, year=year), yearly=False)
    >>> refits.growth_rate.round(2).tolist()
    [0.3, 0.3, 0.3, 0.3, 0.3, 0.3]
    """
    omitted = cells.years[cells.sampled.any(axis=1)]
    if omitted.size < 3:
        raise InputError("Leaving out a year needs samples from at least three years.")
    full = find_optimum(cells, options, yearly=yearly).point
    if omitted.size * full.design.work > _MOST_JACKKNIFE_WORK:
        raise InputError(
            f"Refitting this model without each of {omitted.size} years would take too long. "
            "Narrow the range of years or ages, or use fewer groups."
        )
    rate = np.full(omitted.size, np.nan)
    asymptote = np.full((omitted.size, *full.design.asymptote.shape), np.nan)
    converged = np.zeros(omitted.size, dtype=bool)
    for row, year in enumerate(counted(omitted, "Refitting without each year")):
        try:
            point, converged[row], _ = refit(full, cells.without_year(year), options, yearly=yearly)
        except InputError:
            continue  # no cohort is sampled twice without this year, so its row stays NaN
        uncertainty = Uncertainty(point)
        rate[row] = estimates.growth_rate(point, uncertainty).value
        asymptote[row] = estimates.asymptotes(point, uncertainty, options.groups).mean
    return Jackknife(
        omitted_years=omitted,
        years=cells.years[:-1],
        growth_rate=rate,
        asymptote=asymptote,
        converged=converged,
    )


def environmental_limitation(asymptotes: Asymptotes, maximum_length: float) -> Asymptotes:
    """The asymptotes as fractions of the species' maximum length (Croll 2022, Fig. 2.1).

        μ_T = L_T / ℓ∞

    Args:
        asymptotes: Those of a fit.
        maximum_length: ℓ∞, the asymptote under the best conditions, in the data's unit.

    >>> from growthdash.core.growth.cohort.cells import tabulate
    >>> year, age = np.indices((6, 5)).reshape(2, -1).repeat(2, axis=1) + [[2000], [1]]
    >>> length = 400 * (1 - np.exp(-0.3 * age)) + np.tile([-10, 10], 30)
    >>> fit = fit_cohorts(tabulate(age=age, length=length, year=year), yearly=False)
    >>> print(f"{environmental_limitation(fit.asymptotes, 800).mean[0, 0]:.2f}")
    0.50
    """
    if not 0 < maximum_length < np.inf:
        raise InputError(f"The maximum length must be above 0, not {maximum_length:g}.")
    lengths = ("mean", "standard_error", "low", "high", "spread", "spread_standard_error")
    scaled = {name: getattr(asymptotes, name) / maximum_length for name in lengths}
    return dataclasses.replace(asymptotes, **scaled)


def _report(optimum: Optimum, noise: Noise, options: CohortOptions, *, yearly: bool) -> CohortFit:
    point, design = optimum.point, optimum.point.design
    independent, hauls = Uncertainty(point), design.cells.hauls
    uncertainty = SurveyUncertainty(independent, noise)
    length_at_age = estimates.length_at_age(point, uncertainty)
    scatter = float(np.nansum(length_at_age.standardised_residual**2))
    fit = CohortFit(
        yearly=yearly,
        weighted=design.cells.weighted,
        converged=optimum.converged,
        fish=float(design.cells.fish.sum()),
        negative_log_likelihood=point.value,
        parameter_count=independent.rank,
        effective_parameters=independent.effective_parameters,
        aic=2 * (point.value + independent.effective_parameters),
        dispersion=scatter / design.residual_freedom if design.residual_freedom > 0 else np.nan,
        growth_rate=estimates.growth_rate(point, uncertainty),
        asymptotes=estimates.asymptotes(point, uncertainty, options.groups),
        length_at_age=length_at_age,
        flags=(),
        hauls=0 if hauls is None else int(hauls.count.sum()),
        independent=_IndependentFish(
            growth_rate=estimates.growth_rate(point, independent),
            asymptotes=estimates.asymptotes(point, independent, options.groups),
        ),
    )
    flags = raise_flags(fit, point, groups_settled=not optimum.misgrouped)
    return dataclasses.replace(fit, flags=flags)
