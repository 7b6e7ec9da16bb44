"""Find the best parameters of a variant of the cohort model."""

from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from growthdash.core.growth.cohort.cells import Cells
from growthdash.core.growth.cohort.design import lay_out
from growthdash.core.growth.cohort.likelihood import Likelihood
from growthdash.core.growth.cohort.newton import maximise
from growthdash.core.growth.cohort.options import CohortOptions
from growthdash.core.growth.cohort.start import carry_over, first_guess

_MOST_REGROUPINGS = 8
# These matrices are too small for BLAS threads, which on a busy machine cost twenty times the work.
on_one_thread = threadpool_limits.wrap(limits=1, user_api="blas")


class Optimum(NamedTuple):
    point: Likelihood
    converged: bool
    misgrouped: int


def find_optimum(cells: Cells, options: CohortOptions, *, yearly: bool) -> Optimum:
    """Work up from the simplest model, so that each richer one starts where the last ended."""
    design = lay_out(cells, np.zeros(cells.fish.shape, dtype=int), 1, yearly=False)
    optimum = Optimum(*maximise(design, first_guess(design), no_shrink=False), misgrouped=0)
    if options != CohortOptions():
        optimum = refit(optimum.point, cells, options, yearly=False)
    return refit(optimum.point, cells, options, yearly=True) if yearly else optimum


def refit(point: Likelihood, cells: Cells, options: CohortOptions, *, yearly: bool) -> Optimum:
    """Fit from `point`. Length groups depend on the fit, so alternate fitting and regrouping."""
    tried: dict[bytes, Optimum] = {}
    group = _group(point, options)
    while group.tobytes() not in tried and len(tried) < _MOST_REGROUPINGS:
        design = lay_out(cells, group, len(options.groups), yearly=yearly)
        point, converged = maximise(design, carry_over(point, design), no_shrink=options.no_shrink)
        regrouped = np.where(design.predicted, _group(point, options), group)
        misgrouped = int((regrouped != group)[:-1, :-1].sum())
        tried[group.tobytes()] = Optimum(point, converged, misgrouped)
        if not misgrouped:
            break
        group = regrouped
    return min(tried.values(), key=lambda optimum: (optimum.misgrouped, optimum.point.value))


def _group(point: Likelihood, options: CohortOptions) -> np.ndarray:
    ages = np.broadcast_to(point.design.cells.ages, point.mean.shape)
    return np.searchsorted(options.breaks, ages if options.age_breaks else point.mean, "right")


def as_yearly(constant: Likelihood, yearly: Likelihood) -> Likelihood:
    """The yearly model at the parameters of the constant fit."""
    return Likelihood(yearly.design, carry_over(constant, yearly.design), constant.corner)
