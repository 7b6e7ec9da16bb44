"""What the traits imply: yearly investment, age at first spawning, and the reaction norm."""

from dataclasses import dataclass, replace

import numpy as np

from growthdash.analyses.life_history.traits.fit import Traits
from growthdash.core.life_history.traits import maturation

_OLDEST = 100


@dataclass(frozen=True, eq=False)
class YearlyInvestment:
    """Grams spent in the year up to each age by the fish that reached it, juveniles included."""

    ages: np.ndarray
    means: np.ndarray
    quartiles: np.ndarray
    mean_weights: np.ndarray


def first_spawning(result: Traits) -> np.ndarray:
    """Each fish's age at first spawning."""
    preparation = result.request.preparation / 12
    return maturation.age_at_first_spawning(result.estimates["t_mat"], preparation)


def years_lived(result: Traits, fish: int | np.ndarray) -> np.ndarray:
    """The ages 1, 2, … that any of these fish reached; always at least the first."""
    return np.arange(1.0, np.clip(result.last_ages[fish].max(), 1, _OLDEST) // 1 + 1)


def yearly_investment(result: Traits, fish: np.ndarray) -> YearlyInvestment:
    """The reproductive investment at age (eq. 4) of at least one fitted fish."""
    ages, rows = years_lived(result, fish), []
    for age in ages:
        alive = fish[np.maximum(result.last_ages[fish], 1) >= age]
        spent = result.estimates.investment(alive, np.full(len(alive), age))
        weight = result.estimates.weight(alive, np.full(len(alive), age))
        rows.append([spent.mean(), weight.mean(), *np.quantile(spent, (0.25, 0.75))])
    means, weights, *quartiles = np.transpose(rows)
    return YearlyInvestment(ages, means, np.array(quartiles), weights)


def reaction_norm(result: Traits, fish: np.ndarray) -> maturation.ReactionNorm:
    """The norm of these fitted fish, in the file's own measure: cm, or else g."""
    spawning = first_spawning(result)[fish]
    place, year = np.nonzero(np.arange(1, min(spawning.max(), _OLDEST) + 1) <= spawning[:, None])
    ages, relation = year + 1.0, result.request.length_weight
    lengths = relation.length(result.estimates.weight(fish[place], ages))
    norm = maturation.reaction_norm(ages, lengths, ages == spawning[place])
    return replace(norm, sizes=result.as_measured(relation.weight(norm.sizes)))
