"""Each fish's traits by least squares on weight, with flags on those not to be trusted."""

import enum
from dataclasses import dataclass

import numpy as np

from growthdash.core._progress import counted
from growthdash.core.life_history.growth_law import investment_between, kernel, weight_at_age
from growthdash.core.life_history.traits._least_squares import fit_each
from growthdash.core.life_history.traits.settings import Settings
from growthdash.core.life_history.traits.trajectories import Trajectories

TRAITS = ("a", "b", "c", "t_mat")
# Below this share of b + c, maintenance belongs to the false mode.
FALSE_MODE_SHARE = 0.05
_FISH_A_BATCH = 50


class Flag(enum.IntFlag):
    """Why a fish has no estimate, or a doubtful one."""

    REPEATED_ID = enum.auto()
    TOO_FEW_OBSERVATIONS = enum.auto()
    TOO_YOUNG = enum.auto()
    NO_SPARE_OBSERVATION = enum.auto()
    FEW_ADULT_OBSERVATIONS = enum.auto()
    NO_JUVENILE_OBSERVATION = enum.auto()
    FALSE_MODE = enum.auto()
    B_ON_BOUND = enum.auto()
    C_ON_BOUND = enum.auto()
    T_MAT_ON_BOUND = enum.auto()
    ASYMPTOTE_ON_BOUND = enum.auto()
    NO_ADULT_GROWTH = enum.auto()
    NOT_CONVERGED = enum.auto()


@dataclass(frozen=True, eq=False)
class Estimates:
    """`traits` has a row of `TRAITS` for each fish, which is NaN if the fish is not fitted."""

    settings: Settings
    traits: np.ndarray
    sum_of_squares: np.ndarray
    flags: np.ndarray

    def __getitem__(self, name: str) -> np.ndarray:
        """One of `TRAITS`, or "b+c"."""
        return self["b"] + self["c"] if name == "b+c" else self.traits[:, TRAITS.index(name)]

    @property
    def fitted(self) -> np.ndarray:
        return ~np.isnan(self.sum_of_squares)

    @property
    def asymptote(self) -> np.ndarray:
        """The weight (g) that each adult tends to."""
        return (self["a"] / self["b+c"]) ** (1 / (1 - self.settings.exponent))

    def flagged(self, flag: Flag) -> np.ndarray:
        return (self.flags & flag.value) != 0

    def weight(self, fish: np.ndarray | int, ages: np.ndarray) -> np.ndarray:
        """The fitted weight (g) of each of `fish` at the age beside it."""
        return predict(self.traits[fish], ages, self.settings)[0]

    def investment(self, fish: np.ndarray | int, ages: np.ndarray) -> np.ndarray:
        """The reproductive investment (g) of each of `fish` in the year up to the age beside it."""
        return predict(self.traits[fish], ages, self.settings)[1]


def predict(traits: np.ndarray, ages: np.ndarray, settings: Settings) -> np.ndarray:
    """Weights (g) at `ages` (years), and the investments (g) of the year up to each.

    `traits` is one row of `TRAITS`, or a row for each age. The weight follows dw/dt = a w^x − b w,
    less c w from t_mat on, and the investment is ∫ c w dt (Mollet et al. 2010, eqs. 1 to 4).

    >>> predict(np.array([4.84, 0.47, 0.4, 4.0]), np.array([2.0, 6.0]), Settings()).round().tolist()
    [[30.0, 429.0], [0.0, 155.0]]
    """
    rows = np.broadcast_to(traits, (len(ages), len(TRAITS))).copy()
    return _predict(rows, np.array(ages, dtype=float), settings.birth_weight, settings.exponent)


@kernel
def _predict(traits: np.ndarray, ages: np.ndarray, birth_weight: float, x: float) -> np.ndarray:
    predicted = np.full((2, len(ages)), np.nan)
    for i, age in enumerate(ages):
        a, b, c, t_mat = traits[i, 0], traits[i, 1], traits[i, 2], traits[i, 3]
        if not (np.isnan(a) or np.isnan(age)):
            predicted[0, i] = weight_at_age(age, birth_weight, a, b, c, t_mat, x)
            predicted[1, i] = investment_between(age - 1.0, age, birth_weight, a, b, c, t_mat, x)
    return predicted


def estimate(fish: Trajectories, settings: Settings) -> Estimates:
    """Fit every fish that has at least as many sizes after age 0 as there are traits to find.

    Each fish's traits minimise Σ (weight − `predict`)², within the bounds of `settings` (Mollet et
    al. 2010). The acquisition a is in g^(1−x) per year, maintenance b and investment c are per
    year, and t_mat is in years. This is the fish of the paper's appendix:

    >>> grams = [4.0, 33.5, 143.5, 301.7, 443.3, 546.3, 614.3, 706.8, 766.5, 829.5]
    >>> fish = Trajectories.from_grid(np.arange(1, 11), grams)
    >>> estimate(fish, Settings()).traits[0].round(2).tolist()
    [5.47, 0.63, 0.33, 4.29]
    """
    # Every curve passes through the birth weight, so a size at age 0 says nothing of the traits.
    grown = fish.keeping(fish.ages > 0)
    enough = grown.counts >= settings.traits
    lower, upper = _boxes(grown, enough, settings)
    found = np.empty((len(grown), 6))
    for first in counted(range(0, len(grown), _FISH_A_BATCH), "Fitting each fish"):
        batch = slice(first, first + _FISH_A_BATCH)
        found[batch] = fit_each(
            grown.ages,
            grown.weights,
            grown.starts[first : batch.stop + 1],
            settings.birth_weight,
            settings.exponent,
            lower[batch],
            upper[batch],
        )
    inverse, b, c, t_mat, _, converged = found.T
    traits = np.column_stack([(b + c) / inverse, b, c, t_mat])
    bound = (found[:, :4] <= lower) | (found[:, :4] >= upper)
    bound &= lower < upper
    conditions = {
        Flag.TOO_FEW_OBSERVATIONS: ~enough,
        Flag.TOO_YOUNG: enough & np.isnan(b),
        Flag.ASYMPTOTE_ON_BOUND: bound[:, 0],
        Flag.B_ON_BOUND: bound[:, 1],
        Flag.C_ON_BOUND: bound[:, 2],
        Flag.T_MAT_ON_BOUND: bound[:, 3],
        Flag.NOT_CONVERGED: converged == 0,
    }
    return _assessed(grown, settings, traits, conditions)


def _assessed(
    grown: Trajectories, settings: Settings, traits: np.ndarray, known: dict[Flag, np.ndarray]
) -> Estimates:
    """The traits with their sums of squares, the flags `known`, and those that follow from them."""
    a, b, c, t_mat = traits.T
    fitted, owners = ~np.isnan(b), grown.owners
    residuals = grown.weights - predict(traits[owners], grown.ages, settings)[0]
    squares = np.where(fitted, np.bincount(owners, residuals**2, len(grown)), np.nan)
    # A size taken a moment after maturation shows nothing of adult growth.
    adult = np.bincount(owners, grown.ages > 1.001 * t_mat[owners], len(grown))
    mature = predict(traits, t_mat, settings)[0] ** (1 - settings.exponent)
    conditions = known | {
        Flag.NO_SPARE_OBSERVATION: fitted & (grown.counts == settings.traits),
        Flag.FEW_ADULT_OBSERVATIONS: fitted & (adult < 2),
        Flag.NO_JUVENILE_OBSERVATION: fitted & (adult == grown.counts) & (settings.traits == 4),
        Flag.FALSE_MODE: (b < FALSE_MODE_SHARE * (b + c)) & (settings.traits == 4),
        Flag.NO_ADULT_GROWTH: mature * (b + c) / a > 1 - 1e-6,
    }
    flags = np.sum([flag.value * met for flag, met in conditions.items()], axis=0)
    return Estimates(settings, traits, squares, flags)


def _box(settings: Settings) -> np.ndarray:
    """The lower and the upper bounds of (u, b, c, t_mat) that hold for every fish."""
    inverse = np.array(settings.span("asymptote")[::-1]) ** (settings.exponent - 1)
    return np.column_stack([inverse, *map(settings.span, TRAITS[1:])])


def _boxes(grown: Trajectories, enough: np.ndarray, settings: Settings) -> np.ndarray:
    """The lower and the upper bounds of each fish's (u, b, c, t_mat)."""
    boxes = np.repeat(_box(settings)[:, None], len(grown), axis=1)
    last = grown.starts[1:][enough] - 1
    # With yearly sizes this is the paper's four months before the last one.
    latest = grown.ages[last] - (grown.ages[last] - grown.ages[last - 1]) / 3
    boxes[1, enough, 3] = np.minimum(latest, settings.t_mat_max)
    boxes[1, ~enough, 3] = np.nan
    return boxes


def maintenance_profile(fish: Trajectories, settings: Settings, values: np.ndarray) -> np.ndarray:
    """One fish's smallest sum of squares (g²) with b held at each of `values` (per year).

    >>> grams = [4.0, 33.5, 143.5, 301.7, 443.3, 546.3, 614.3, 706.8, 766.5, 829.5]
    >>> fish = Trajectories.from_grid(np.arange(1, 11), grams)
    >>> maintenance_profile(fish, Settings(), np.array([0.47, 0.63])).round().tolist()
    [499.0, 397.0]
    """
    held = (estimate(fish, settings.with_maintenance(b)) for b in values)
    return np.array([estimates.sum_of_squares[0] for estimates in held])
