"""The population's maintenance, from its mean trajectory and its reproductive investment at age.

Growth tells b + c well and its parts badly; the investment R = ∫ c w dt tells c.
"""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from growthdash.core.life_history.traits.fit import FALSE_MODE_SHARE, estimate, predict
from growthdash.core.life_history.traits.settings import Settings
from growthdash.core.life_history.traits.trajectories import Trajectories
from growthdash.errors import InputError

_MOST_AGES = 30


@dataclass(frozen=True, eq=False)
class MeansAtAge:
    """Mean grams at rising ages, and the number of fish behind each mean."""

    ages: np.ndarray
    grams: np.ndarray
    counts: np.ndarray


@dataclass(frozen=True, eq=False)
class PopulationFit:
    """The traits (a, b, c, t_mat) of the mean fish, and the two series that they fit."""

    traits: np.ndarray
    weight: MeansAtAge
    investment: MeansAtAge

    @property
    def maintenance(self) -> float:
        return float(self.traits[1])

    @property
    def in_false_mode(self) -> bool:
        return bool(self.traits[1] < FALSE_MODE_SHARE * self.traits[1:3].sum())


def means_at_age(ages: np.ndarray, grams: np.ndarray) -> MeansAtAge:
    """Means after age 0, without NaN. Many different ages are pooled in classes of equal width.

    >>> means_at_age(np.array([1.0, 1, 2, 2]), np.array([4.0, 6, 30, np.nan])).grams.tolist()
    [5.0, 30.0]
    """
    known = (ages > 0) & ~np.isnan(grams)
    ages, grams = ages[known], grams[known]
    classes = ages
    if len(np.unique(ages)) > _MOST_AGES:
        classes = np.ceil(ages / ages.max() * _MOST_AGES)
    _, place, counts = np.unique(classes, return_inverse=True, return_counts=True)
    return MeansAtAge(np.bincount(place, ages) / counts, np.bincount(place, grams) / counts, counts)


def fit_population(weight: MeansAtAge, investment: MeansAtAge, settings: Settings) -> PopulationFit:
    """Fit one curve to the mean `weight` and the mean yearly `investment` at age, both in g.

    The traits minimise the sum, over the two series, of Σ n (mean − `predict`)² / Σ n mean², with n
    fish at an age. So each series counts equally, and within it each fish does. Mollet et al.
    (2010, Fig. 2) find the population's maintenance in this way.

    >>> ages = np.arange(1.0, 7)
    >>> series = predict(np.array([4.84, 0.47, 0.4, 3.5]), ages, Settings())
    >>> fit = fit_population(*(means_at_age(ages, grams) for grams in series), Settings())
    >>> round(fit.maintenance, 2)
    0.47
    """
    if not (investment.grams > 0).any():
        raise InputError(
            "To estimate maintenance, give the mean reproductive investment at one adult age or "
            "more, as AGE=GRAMS such as 5=160 6=210, or as a column of the file."
        )
    if len(weight.ages) < 4:
        raise InputError("To estimate maintenance, the fish need sizes at four ages or more.")
    ages = np.r_[weight.ages, investment.ages]
    observed = np.r_[weight.grams, investment.grams]
    emphasis = np.concatenate(
        [np.sqrt(s.counts / (s.counts @ s.grams**2)) for s in (weight, investment)]
    )
    is_weight = np.arange(len(ages)) < len(weight.ages)

    def residuals(traits: np.ndarray) -> np.ndarray:
        return emphasis * (np.where(is_weight, *predict(traits, ages, settings)) - observed)

    mean_fish = Trajectories.from_grid(weight.ages, weight.grams)
    a, b, c, t_mat = estimate(mean_fish, settings).traits[0]
    if np.isnan(a):
        raise InputError("The oldest fish are younger than t_mat_min. Lower that bound.")
    earliest, latest = settings.t_mat_min, min(settings.t_mat_max, weight.ages[-1])
    # A year's investment has a kink where t_mat passes the start of that year, too.
    kinks = np.r_[earliest, weight.ages, investment.ages, investment.ages - 1, latest]
    edges = np.unique(np.clip(kinks, earliest, latest).round(6))
    edges = edges[np.unique(np.linspace(0, len(edges) - 1, _MOST_AGES).round().astype(int))]
    fits = [
        least_squares(
            residuals,
            [a, (b + c) / 2, (b + c) / 2, (low + high) / 2],
            bounds=([0, 0, 0, low], [np.inf, np.inf, np.inf, high]),
            x_scale=[a, b + c, b + c, latest],
            gtol=1e-12,
        )
        for low, high in list(itertools.pairwise(edges)) or [(t_mat, t_mat + 1e-9)]
    ]
    return PopulationFit(min(fits, key=lambda fit: fit.cost).x, weight, investment)
