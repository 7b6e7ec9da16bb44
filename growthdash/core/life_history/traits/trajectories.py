"""Repeated weights of many fish, packed end to end."""

from dataclasses import dataclass

import numpy as np

from growthdash.core.parameters import Validated, parameter


@dataclass(frozen=True, eq=False)
class Trajectories:
    """Fish i has the ages (years, rising) and weights (g) from `starts[i]` to `starts[i + 1]`.

    >>> fish = Trajectories.from_grid(np.array([1, 2, 3]), np.array([[4, 30, 90], [5, 35, 99]]))
    >>> len(fish), fish.keeping(fish.weights < 95).counts.tolist()
    (2, [3, 2])
    """

    ages: np.ndarray
    weights: np.ndarray
    starts: np.ndarray

    @classmethod
    def from_grid(cls, ages: np.ndarray, weights: np.ndarray) -> "Trajectories":
        """Fish that are all weighed at the same ages, one to a row of `weights`."""
        grid = np.atleast_2d(np.asarray(weights, dtype=float))
        every_age = np.tile(np.asarray(ages, dtype=float), len(grid))
        return cls(every_age, grid.flatten(), np.arange(len(grid) + 1) * len(ages))

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def counts(self) -> np.ndarray:
        """The number of observations of each fish."""
        return np.diff(self.starts)

    @property
    def owners(self) -> np.ndarray:
        """The fish of each observation."""
        return np.repeat(np.arange(len(self)), self.counts)

    def of(self, fish: int) -> "Trajectories":
        """One fish on its own."""
        own = slice(*self.starts[fish : fish + 2])
        return Trajectories.from_grid(self.ages[own], self.weights[own])

    def keeping(self, observations: np.ndarray) -> "Trajectories":
        """The same fish with only these observations, which may leave a fish with none."""
        starts = np.r_[0, np.cumsum(observations)][self.starts]
        return Trajectories(self.ages[observations], self.weights[observations], starts)


@dataclass(frozen=True, kw_only=True)
class LengthWeight(Validated):
    """w = q·l^p, with w in g and l in cm. The default is a fish of ordinary build.

    >>> LengthWeight().weight(np.array([10, 30])).tolist()
    [10.0, 270.0]
    """

    weight_coefficient: float = parameter(
        0.01,
        symbol="q",
        name="Weight at 1 cm",
        unit="g",
        low=1e-5,
        high=10.0,
        meaning="In w = q·l^p, with w in g and l in cm.",
        logarithmic=True,
    )
    length_exponent: float = parameter(
        3.0,
        symbol="p",
        name="Length exponent",
        unit="",
        low=1.5,
        high=4.5,
        meaning="3 if the fish keeps its shape as it grows.",
    )

    def weight(self, length: np.ndarray) -> np.ndarray:
        return self.weight_coefficient * length**self.length_exponent

    def length(self, weight: np.ndarray) -> np.ndarray:
        return (weight / self.weight_coefficient) ** (1 / self.length_exponent)
