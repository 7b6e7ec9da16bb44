"""Fit the cohort model, compare its two forms and test its dependence on single years."""

import dataclasses
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc
from threadpoolctl import threadpool_limits

from growthdash.core.growth.cohort import estimates
from growthdash.core.growth.cohort.cells import Cells
from growthdash.core.growth.cohort.design import lay_out
from growthdash.core.growth.cohort.flags import raise_flags
from growthdash.core.growth.cohort.likelihood import Likelihood
from growthdash.core.growth.cohort.newton import maximise
from growthdash.core.growth.cohort.options import CohortOptions
from growthdash.core.growth.cohort.results import (
    Asymptotes,
    CohortComparison,
    CohortFit,
    Jackknife,
)
from growthdash.core.growth.cohort.start import carry_over, first_guess
from growthdash.core.growth.cohort.uncertainty import Uncertainty
from growthdash.errors import InputError

_PLAIN = CohortOptions()
_MOST_REGROUPINGS = 8
_MOST_JACKKNIFE_WORK = 2e9
# These matrices are too small for BLAS threads, which on a busy machine cost twenty times the work.
_on_one_thread = threadpool_limits.wrap(limits=1, user_api="blas")


class _Optimum(NamedTuple):
    point: Likelihood
    converged: bool
    misgrouped: int


@_on_one_thread
def fit_cohorts(cells: Cells, options: CohortOptions = _PLAIN, *, yearly: bool) -> CohortFit:
    """Fit a constant or a yearly asymptote by maximum likelihood, from automatic starts."""
    return _report(_fit(cells, options, yearly=yearly), options, yearly=yearly)


@_on_one_thread
def compare_asymptotes(cells: Cells, options: CohortOptions = _PLAIN) -> CohortComparison:
    """Fit both forms and test whether the asymptote varies between years.

    With sampling weights the statistic is divided by the mean design effect of the tested
    parameters (the first-order Rao–Scott correction).
    """
    null = _fit(cells, options, yearly=False)
    free = _refit(null.point, cells, options, yearly=True)
    constant, yearly = _report(null, options, yearly=False), _report(free, options, yearly=True)
    freedom = max(yearly.parameter_count - constant.parameter_count, 0)
    statistic = max(2 * (null.point.value - free.point.value), 0.0)
    if cells.weighted and freedom:
        design = free.point.design
        at_null = Likelihood(design, carry_over(null.point, design), null.point.corner)
        tested = Uncertainty(at_null).effective_parameters - constant.effective_parameters
        statistic = statistic * freedom / tested if tested > 0 else np.nan
    return CohortComparison(
        constant=constant,
        yearly=yearly,
        statistic=statistic,
        degrees_of_freedom=freedom,
        p_value=float(chdtrc(freedom, statistic)) if freedom else np.nan,
    )


@_on_one_thread
def jackknife(cells: Cells, options: CohortOptions = _PLAIN, *, yearly: bool = True) -> Jackknife:
    """Refit with each sampled year left out in turn (Croll 2022, Fig. 2.3)."""
    omitted = cells.years[cells.sampled.any(axis=1)]
    if omitted.size < 3:
        raise InputError("Leaving out a year needs samples from at least three years.")
    full = _fit(cells, options, yearly=yearly).point
    if omitted.size * full.design.work > _MOST_JACKKNIFE_WORK:
        raise InputError(
            f"Refitting this model without each of {omitted.size} years would take too long. "
            "Narrow the range of years or ages, or use fewer groups."
        )
    rate = np.full(omitted.size, np.nan)
    asymptote = np.full((omitted.size, *full.design.asymptote.shape), np.nan)
    converged = np.zeros(omitted.size, dtype=bool)
    for row, year in enumerate(omitted):
        try:
            point, converged[row], _ = _refit(
                full, cells.without_year(year), options, yearly=yearly
            )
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
    """The asymptotes as fractions of the species' maximum length (Croll 2022, Fig. 2.1)."""
    if not 0 < maximum_length < np.inf:
        raise InputError(f"The maximum length must be above 0, not {maximum_length:g}.")
    lengths = ("mean", "standard_error", "low", "high", "spread", "spread_standard_error")
    scaled = {name: getattr(asymptotes, name) / maximum_length for name in lengths}
    return dataclasses.replace(asymptotes, **scaled)


def _fit(cells: Cells, options: CohortOptions, *, yearly: bool) -> _Optimum:
    """Work up from the simplest model, so that each richer one starts where the last ended."""
    design = lay_out(cells, np.zeros(cells.fish.shape, dtype=int), 1, yearly=False)
    optimum = _Optimum(*maximise(design, first_guess(design), no_shrink=False), misgrouped=0)
    if options != _PLAIN:
        optimum = _refit(optimum.point, cells, options, yearly=False)
    return _refit(optimum.point, cells, options, yearly=True) if yearly else optimum


def _refit(point: Likelihood, cells: Cells, options: CohortOptions, *, yearly: bool) -> _Optimum:
    """Fit from `point`. Length groups depend on the fit, so alternate fitting and regrouping."""
    tried: dict[bytes, _Optimum] = {}
    group = _group(point, options)
    while group.tobytes() not in tried and len(tried) < _MOST_REGROUPINGS:
        design = lay_out(cells, group, len(options.groups), yearly=yearly)
        point, converged = maximise(design, carry_over(point, design), no_shrink=options.no_shrink)
        regrouped = np.where(design.predicted, _group(point, options), group)
        misgrouped = int((regrouped != group)[:-1, :-1].sum())
        tried[group.tobytes()] = _Optimum(point, converged, misgrouped)
        if not misgrouped:
            break
        group = regrouped
    return min(tried.values(), key=lambda optimum: (optimum.misgrouped, optimum.point.value))


def _group(point: Likelihood, options: CohortOptions) -> np.ndarray:
    ages = np.broadcast_to(point.design.cells.ages, point.mean.shape)
    return np.searchsorted(options.breaks, ages if options.age_breaks else point.mean, "right")


def _report(optimum: _Optimum, options: CohortOptions, *, yearly: bool) -> CohortFit:
    point, design = optimum.point, optimum.point.design
    uncertainty = Uncertainty(point)
    length_at_age = estimates.length_at_age(point, uncertainty)
    scatter = float(np.nansum(length_at_age.standardised_residual**2))
    fit = CohortFit(
        yearly=yearly,
        weighted=design.cells.weighted,
        converged=optimum.converged,
        fish=float(design.cells.fish.sum()),
        negative_log_likelihood=point.value,
        parameter_count=uncertainty.rank,
        effective_parameters=uncertainty.effective_parameters,
        aic=2 * (point.value + uncertainty.effective_parameters),
        dispersion=scatter / design.residual_freedom if design.residual_freedom > 0 else np.nan,
        growth_rate=estimates.growth_rate(point, uncertainty),
        asymptotes=estimates.asymptotes(point, uncertainty, options.groups),
        length_at_age=length_at_age,
        flags=(),
    )
    flags = raise_flags(fit, point, groups_settled=not optimum.misgrouped)
    return dataclasses.replace(fit, flags=flags)
