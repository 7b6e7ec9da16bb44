"""Starting values and bounds, taken from the data."""

import numpy as np

from growthdash.core.growth.cohort.cells import Cells
from growthdash.core.growth.cohort.design import GROWTH_RATE_RANGE, Design
from growthdash.core.growth.cohort.likelihood import Likelihood


def first_guess(design: Design) -> np.ndarray:
    """Start every cohort where it was observed, on one von Bertalanffy curve through all years."""
    cells = design.cells
    decay, gain = _pooled_curve(cells)
    excess = _typical_excess(design)
    variance_gain = np.average(excess, weights=cells.weight.sum(axis=0)) * (1 - decay**2)
    lengths, variances = np.full(design.terms, gain), np.full(design.terms, variance_gain)
    starts = design.start >= 0
    lengths[design.start[starts]] = cells.mean[starts]
    variances[design.start[starts]] = np.maximum(cells.variance, excess)[starts]
    return np.concatenate([[decay], lengths, variances])


def carry_over(fitted: Likelihood, design: Design) -> np.ndarray:
    """Start `design` from a fit on the same grid, as far as that fit reaches."""
    parameters = first_guess(design)
    source = fitted.design
    parameters[0], old_lengths, old_variances = source.split(fitted.parameters)
    _, lengths, variances = design.split(parameters)
    starts = (design.start >= 0) & source.predicted
    lengths[design.start[starts]] = fitted.mean[starts]
    variances[design.start[starts]] = fitted.variance[starts] - design.variance_floor
    shared = (design.gain >= 0) & (source.gain >= 0)
    term = design.gain[shared]
    for new, old in ((lengths, old_lengths), (variances, old_variances)):
        new[term] = np.bincount(term, old[source.gain[shared]])[term] / np.bincount(term)[term]
    return parameters


def bounds(design: Design) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and highest value of each parameter."""
    low = np.concatenate([np.full(design.terms + 1, -np.inf), np.zeros(design.terms)])
    high = np.full(low.size, np.inf)
    high[0], low[0] = np.exp(-np.array(GROWTH_RATE_RANGE))
    # One fish with a free variance would pin its cohort's mean as if it were known exactly.
    years, ages = np.nonzero(design.thin_starts)
    design.split(low)[2][design.start[years, ages]] = _typical_excess(design)[ages]
    return low, high


def _length_by_age(cells: Cells) -> tuple[np.ndarray, np.ndarray]:
    """Total weight and mean length of each age over all years."""
    weight = cells.weight.sum(axis=0)
    return weight, (cells.weight * cells.mean).sum(axis=0) / np.where(weight > 0, weight, 1)


def _pooled_curve(cells: Cells) -> tuple[float, float]:
    """The decay and gain of the best curve through mean length at age, linear for a given decay."""
    weight, mean = _length_by_age(cells)
    root = np.sqrt(weight)
    candidates = []
    for decay in np.exp(-np.geomspace(0.03, 1.5, 15)):
        left = decay ** np.arange(weight.size)
        basis = np.column_stack([left, (1 - left) / (1 - decay)]) * root[:, None]
        solution = np.linalg.lstsq(basis, mean * root)[0]
        candidates.append((np.sum((basis @ solution - mean * root) ** 2), decay, solution[1]))
    return min(candidates)[1:]


def _typical_excess(design: Design) -> np.ndarray:
    """Variance above the floor within a year, for each age; a rare age leans on its neighbours."""
    cells = design.cells
    freedom = np.maximum(cells.effective_fish - 1, 0).sum(axis=0)
    squares = (cells.effective_fish * cells.variance).sum(axis=0)
    nearness = 0.1 ** np.abs(cells.ages - cells.ages[:, None])
    if freedom.sum() >= 1:
        variance = nearness @ squares / (nearness @ freedom)
    else:
        # No cell holds two fish, so take a typical coefficient of variation.
        variance = np.full(cells.ages.size, (0.1 * cells.mean[cells.sampled].mean()) ** 2)
    return np.maximum(variance - design.variance_floor, design.variance_floor)
