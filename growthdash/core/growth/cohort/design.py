"""Which parameter governs which cell.

The parameter vector is [decay, length terms, variance terms], with decay = exp(−r_B). Both sets
of terms hold one start for each cohort and then one yearly gain for each asymptote:

    mean' = decay · mean + gain            excess' = decay² · excess + variance gain

where excess is the variance above its floor. Gains stay well scaled as r_B nears zero, where
asymptotes do not, and every constraint is a plain bound.
"""

from dataclasses import dataclass

import numpy as np

from growthdash.core.growth.cohort.cells import Cells
from growthdash.errors import InputError

GROWTH_RATE_RANGE = (0.005, 5.0)
FEWEST_FISH_FOR_SPREAD = 3
_MOST_WORK = 2e8
_MOST_TERMS = 400


@dataclass(frozen=True, kw_only=True)
class Design:
    """Indices into the terms, with −1 for none.

    `start` [year, age] is set where a cohort is first sampled, `gain` [year, age] for the growth
    from that cell to the next, and `asymptote` [group, year] is the gain of a group in a year.
    `predicted` marks the cells that the terms reach.
    """

    cells: Cells
    terms: int
    start: np.ndarray
    gain: np.ndarray
    asymptote: np.ndarray
    predicted: np.ndarray

    @property
    def variance_floor(self) -> float:
        """The variance that rounding to a length class adds."""
        return self.cells.class_width**2 / 12

    @property
    def thin_starts(self) -> np.ndarray:
        """Cells that start a cohort with too few fish to show its spread."""
        return (self.start >= 0) & (self.cells.fish < FEWEST_FISH_FOR_SPREAD)

    @property
    def residual_freedom(self) -> int:
        """How many more sampled cells there are than parameters for their means."""
        return int(self.cells.sampled.sum()) - self.terms - 1

    @property
    def work(self) -> float:
        """The multiplications in one Newton step, to within a constant."""
        return float(self.start.size * self.terms**2)

    def split(self, parameters: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        """The decay, and views of the length terms and the variance terms."""
        return parameters[0], parameters[1 : 1 + self.terms], parameters[1 + self.terms :]


def lay_out(cells: Cells, group: np.ndarray, groups: int, *, yearly: bool) -> Design:
    """Give terms to the cohorts and asymptotes that fish inform. `group` is indexed [year, age]."""
    sampled = cells.sampled
    seen, seen_later = sampled.copy(), sampled.copy()
    for age in range(1, cells.ages.size):
        seen[1:, age] |= seen[:-1, age - 1]
        seen_later[:-1, -age - 1] |= seen_later[1:, -age]
    informative = seen[:-1, :-1] & seen_later[1:, 1:]
    if not informative.any():
        raise InputError(
            "No cohort was sampled in two different years, so the cohort model cannot follow "
            "its growth. Fit a classic curve instead."
        )
    first = sampled.copy()
    first[1:, 1:] &= ~seen[:-1, :-1]
    cohorts = int(first.sum())
    start = np.full(sampled.shape, -1)
    start[first] = np.arange(cohorts)

    # Only the total growth between two surveys shows, so the years between share an asymptote.
    surveys = np.cumsum(sampled.any(axis=1))[:-1]
    period = surveys if yearly else np.zeros_like(surveys)
    key = np.arange(groups)[:, None] * cells.years.size + period
    step = (group[:-1, :-1], np.arange(period.size)[:, None])
    informed = np.unique(key[step][informative])
    asymptote = np.where(np.isin(key, informed), cohorts + np.searchsorted(informed, key), -1)
    gain = np.where(seen[:-1, :-1], asymptote[step], -1)

    predicted = first.copy()
    for age in range(1, cells.ages.size):
        predicted[1:, age] |= predicted[:-1, age - 1] & (gain[:, age - 1] >= 0)
    design = Design(
        cells=cells,
        terms=cohorts + informed.size,
        start=start,
        gain=gain,
        asymptote=asymptote,
        predicted=predicted,
    )
    if design.work > _MOST_WORK or design.terms > _MOST_TERMS:
        raise InputError(
            f"{cells.years.size} years and {cells.ages.size} ages make a cohort model with "
            f"{2 * design.terms + 1} parameters, too large to fit here. "
            "Narrow the range of years or ages, or use fewer groups."
        )
    return design
