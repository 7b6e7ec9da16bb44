"""The fits and the resampling, alone or as the steps of a job.

A task carries its own numbers, so that a worker needs neither the user's file nor pandas.
"""

import logging
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from growthdash.core.growth.cohort.cells import Cells
from growthdash.core.growth.cohort.fit import fit_cohorts
from growthdash.core.growth.cohort.results import Asymptotes, Estimate, Flag
from growthdash.core.stocks.bootstrap import SCALES, cluster_shares
from growthdash.errors import InputError
from growthdash.runtime.cache import cached

# Series, and the position in `SCALES` that a chain has reached.
ResampleTask = tuple[np.ndarray, int]

resampled_shares = cached(cluster_shares)

_CELLS_A_STEP = 400
_FATAL_FLAGS = ("not-converged", "growth-rate-unidentified")
_log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class PairFit:
    """What the comparison keeps of a fit."""

    growth_rate: Estimate
    asymptotes: Asymptotes
    negative_log_likelihood: float
    flags: tuple[Flag, ...]


def fit_pair(cells: Cells) -> PairFit | str:
    """The fit, or why it failed. No failure is raised, so that the other pairs go on."""
    try:
        return _fit(cells)
    except Exception as error:
        _log.exception("A pair's fit failed")
        return f"The fit broke down ({type(error).__name__}); the log has the details."


def fit_tasks(pairs: Iterable[Cells]) -> list[list[Cells]]:
    """The pairs in batches that each take one short step."""
    batches: list[list[Cells]] = []
    for cells in pairs:
        if not batches or sum(each.fish.size for each in batches[-1]) >= _CELLS_A_STEP:
            batches.append([])
        batches[-1].append(cells)
    return batches


def fit_step(batch: list[Cells]) -> tuple[int, None]:
    """Fit a few pairs into the cache, where the comparison finds them. Returns how many."""
    for cells in batch:
        fit_pair(cells)
    return len(batch), None


def resample_step(task: ResampleTask) -> tuple[None, ResampleTask | None]:
    """Resample at one scale, into the cache."""
    series, place = task
    resampled_shares(series, SCALES[place])
    return None, (series, place + 1) if place + 1 < len(SCALES) else None


def prepare_worker() -> None:
    """Nothing but the import of this module, which a worker can do while the files are read."""


@cached
def _fit(cells: Cells) -> PairFit | str:
    try:
        fit = fit_cohorts(cells, yearly=True)
    except InputError as reason:
        return str(reason)
    if fatal := [flag.message for flag in fit.flags if flag.code in _FATAL_FLAGS]:
        return fatal[0]
    if np.isnan(fit.asymptotes.mean).all():
        return "The data give the asymptote of no year."
    return PairFit(
        growth_rate=fit.growth_rate,
        asymptotes=fit.asymptotes,
        negative_log_likelihood=fit.negative_log_likelihood,
        flags=fit.flags,
    )
