"""Simulated surveys, and a slow plain likelihood to check the fast one against."""

import numpy as np
from scipy.stats import norm

RATE, SPREAD, FIRST_YEAR = 0.3, 35.0, 2000
ASYMPTOTE = 400 + 40 * np.sin(np.arange(7))


def survey(seed, *, asymptote=ASYMPTOTE, ages=6, fish=40, older=0.0, no_shrink=False):
    """Rows of one fish each. `older` is added to the asymptote from age 3 on."""
    random = np.random.default_rng(seed)
    years = len(asymptote) + 1
    mean, variance = np.empty((years, ages)), np.empty((years, ages))
    mean[0] = 400 - 280 * np.exp(-RATE * np.arange(ages))
    mean[1:, 0] = random.normal(120, 10, years - 1)
    variance[0], variance[:, 0] = 30**2, 20**2
    for year in range(years - 1):
        target = asymptote[year] + older * (np.arange(1, ages) >= 3)
        growth = (target - mean[year, :-1]) * (1 - np.exp(-RATE))
        mean[year + 1, 1:] = mean[year, :-1] + (np.maximum(growth, 0) if no_shrink else growth)
        variance[year + 1, 1:] = SPREAD**2 + (variance[year, :-1] - SPREAD**2) * np.exp(-2 * RATE)
    year, age = (index.ravel().repeat(fish) for index in np.indices(mean.shape))
    length = random.normal(mean[year, age], np.sqrt(variance[year, age])).round()
    return {"age": age + 1, "length": length, "year": year + FIRST_YEAR}


def select(rows, kept):
    return {name: column[kept] for name, column in rows.items()}


def codes(fit):
    return {flag.code for flag in fit.flags}


def plain_terms(design, parameters, rows, no_shrink=False):
    """Each row's negative log density, by eq. 2.7 as printed, one cell at a time."""
    decay, lengths, variances = design.split(parameters)
    rate, floor = -np.log(decay), design.variance_floor
    mean, variance = np.full((2, *design.start.shape), np.nan)
    for year, age in np.ndindex(mean.shape):
        if (term := design.start[year, age]) >= 0:
            mean[year, age], variance[year, age] = lengths[term], variances[term] + floor
        elif year and age and (term := design.gain[year - 1, age - 1]) >= 0:
            asymptote = lengths[term] / (1 - decay)
            sigma2 = 2 * (variances[term] / (1 - decay**2) + floor) / rate
            before = mean[year - 1, age - 1]
            grown = before * np.exp(-rate) + asymptote * (1 - np.exp(-rate))
            mean[year, age] = before if no_shrink and before > asymptote else grown
            variance[year, age] = variance[year - 1, age - 1] * np.exp(-2 * rate)
            variance[year, age] += rate * sigma2 * (1 - np.exp(-2 * rate)) / 2
    cell = rows["year"] - rows["year"].min(), rows["age"] - rows["age"].min()
    return -norm.logpdf(rows["length"], mean[cell], np.sqrt(variance[cell]))
