"""The traits over many fish: their spread, correlations, and differences by group and cohort."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc, stdtrit

from growthdash.analyses.life_history.traits.fit import Traits
from growthdash.core.life_history.traits.fit import TRAITS, Estimates

FEWEST_IN_COHORT = 5
MOST_GROUPS = 7


@dataclass(frozen=True)
class Mean:
    """A mean or a slope, with half the width of its 95% interval."""

    value: float
    margin: float


def estimated(estimates: Estimates) -> tuple[str, ...]:
    """The traits that differ between fish."""
    return tuple(name for name in TRAITS if name != "b" or estimates.settings.traits == 4)


def correlations(result: Traits) -> pd.DataFrame:
    """Pearson's r between the traits (Table 3 of the paper), or NaN for one that does not vary."""
    names = estimated(result.estimates)
    names = (*names[:-1], "b+c", names[-1]) if "b" in names else names
    return pd.DataFrame({name: result.estimates[name][result.included] for name in names}).corr()


def groups(result: Traits) -> dict[str, np.ndarray]:
    """The included fish of each of the largest groups. Without groups all are one."""
    labels = result.sizes.groups[result.included]
    names, counts = np.unique(labels, return_counts=True)
    largest = np.sort(names[np.argsort(-counts, kind="stable")[:MOST_GROUPS]])
    return {str(name) or "All fish": result.included[labels == name] for name in largest}


def cohorts(
    result: Traits, fish: np.ndarray, fewest: int = FEWEST_IN_COHORT
) -> dict[int, np.ndarray]:
    """These fish by their year of birth, in the cohorts that have enough of them."""
    born = result.sizes.cohorts[fish]
    years, counts = np.unique(born[~np.isnan(born)], return_counts=True)
    return {int(year): fish[born == year] for year in years[counts >= fewest]}


def mean(values: np.ndarray) -> Mean:
    """The mean, with Student's interval."""
    count = len(values)
    error = values.std(ddof=1) / np.sqrt(count) if count > 1 else np.nan
    return Mean(float(values.mean()), float(stdtrit(count - 1, 0.975) * error))


def difference_p(samples: list[np.ndarray]) -> float:
    """The Kruskal–Wallis test, on ranks because estimates pile up on their bounds."""
    if len(samples) < 2 or np.ptp(pooled := np.concatenate(samples)) == 0:
        return np.nan
    ranks = pd.Series(pooled).rank().to_numpy()
    parts = np.split(ranks, np.cumsum([len(sample) for sample in samples])[:-1])
    between = sum(len(part) * (part.mean() - ranks.mean()) ** 2 for part in parts)
    return float(chdtrc(len(samples) - 1, between / ranks.var(ddof=1)))


def _difference_ps(result: Traits) -> dict[str, float]:
    """For each trait, the test of a difference between the groups."""
    members = groups(result).values()
    return {
        name: difference_p([result.estimates[name][fish] for fish in members])
        for name in estimated(result.estimates)
    }


def trend_per_decade(by_cohort: dict[int, np.ndarray], values: np.ndarray) -> Mean:
    """The slope through the cohorts' means. Fish of one cohort share their years, so count once."""
    if len(by_cohort) < 3:
        return Mean(np.nan, np.nan)
    decades = np.array(list(by_cohort)) / 10
    decades -= decades.mean()
    means = np.array([values[fish].mean() for fish in by_cohort.values()])
    slope = decades @ means / (decades @ decades)
    residuals, freedom = means - means.mean() - slope * decades, len(means) - 2
    error = np.sqrt(residuals @ residuals / freedom / (decades @ decades))
    return Mean(float(slope), float(stdtrit(freedom, 0.975) * error))
