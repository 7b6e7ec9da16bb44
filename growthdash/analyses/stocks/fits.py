"""The yearly cohort fit of each pair, alone or as the steps of a job."""

import logging
from dataclasses import dataclass

import numpy as np

from growthdash.analyses.stocks.request import Sample
from growthdash.analyses.stocks.survey import read_survey
from growthdash.core.growth.cohort.cells import Cells
from growthdash.core.growth.cohort.fit import fit_cohorts
from growthdash.core.growth.cohort.results import Asymptotes, Estimate, Flag
from growthdash.errors import InputError
from growthdash.runtime.cache import cached

# A sample, and the positions of the pairs that a chain has yet to fit.
FitTask = tuple[Sample, tuple[int, ...]]

_CHAINS = 2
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


def fit_tasks(sample: Sample) -> list[FitTask]:
    """The first tasks of the job that fits every pair that is not skipped."""
    places = [n for n, pair in enumerate(read_survey(sample).pairs) if pair.cells]
    return [(sample, tuple(places[n::_CHAINS])) for n in range(min(_CHAINS, len(places)))]


def fit_step(task: FitTask) -> tuple[int, FitTask | None]:
    """Fit a few pairs into the cache, where the comparison finds them. Returns how many."""
    sample, waiting = task
    pairs = read_survey(sample).pairs
    done = work = 0
    while done < len(waiting) and work < _CELLS_A_STEP:
        cells = pairs[waiting[done]].cells
        assert cells is not None
        fit_pair(cells)
        done, work = done + 1, work + cells.fish.size
    return done, (sample, waiting[done:]) if waiting[done:] else None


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
