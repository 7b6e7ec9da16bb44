"""What a fit takes as given: the birth weight and the bounds, by default scaled to the data."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from growthdash.core.life_history.traits.trajectories import Trajectories
from growthdash.core.parameters import Validated, declared, parameter
from growthdash.errors import InputError

EXPONENTS = {"3/4": 3 / 4, "2/3": 2 / 3, "4/5": 4 / 5}
_BOUNDED = ("t_mat", "asymptote", "b", "c")


def _given(default: float, symbol: str, name: str, unit: str, low: float, high: float) -> Any:
    return parameter(default, symbol=symbol, name=name, unit=unit, low=low, high=high, meaning="")


@dataclass(frozen=True, kw_only=True)
class Settings(Validated):
    """The defaults are the paper's for plaice; `settings_for` suits any species."""

    exponent: float = 3 / 4
    birth_weight: float = _given(0.0025, "w₀", "Weight at age 0", "g", 1e-12, 1e9)
    t_mat_min: float = _given(0.5, "t_mat", "Earliest maturation", "years", 0.0, 1e4)
    t_mat_max: float = _given(8.5, "t_mat", "Latest maturation", "years", 0.0, 1e4)
    asymptote_min: float = _given(400.0, "w∞", "Lowest asymptote", "g", 1e-12, 1e12)
    asymptote_max: float = _given(4000.0, "w∞", "Highest asymptote", "g", 1e-12, 1e12)
    b_min: float = _given(0.0, "b", "Lowest maintenance", "per year", 0.0, 1e4)
    b_max: float = _given(1e4, "b", "Highest maintenance", "per year", 0.0, 1e4)
    c_min: float = _given(0.0, "c", "Lowest investment", "per year", 0.0, 1e4)
    c_max: float = _given(1e4, "c", "Highest investment", "per year", 1e-6, 1e4)

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in _BOUNDED:
            low, high = self.span(name)
            if low > high:
                raise InputError(
                    f"{name}_min ({low:g}) lies above {name}_max ({high:g}). Change one of them."
                )
        if self.birth_weight >= self.asymptote_max:
            raise InputError(
                f"birth_weight ({self.birth_weight:g} g) leaves no room to grow below "
                f"asymptote_max ({self.asymptote_max:g} g). Both are in grams."
            )

    def span(self, name: str) -> tuple[float, float]:
        """The bounds of t_mat, asymptote, b or c."""
        return getattr(self, f"{name}_min"), getattr(self, f"{name}_max")

    def with_maintenance(self, b: float) -> "Settings":
        """Three-trait estimation: b is the same in every fish."""
        return replace(self, b_min=b, b_max=b)

    @property
    def traits(self) -> int:
        """How many traits are estimated."""
        return 3 if self.b_min == self.b_max else 4


def settings_for(fish: Trajectories, exponent: float = 3 / 4, **given: float) -> Settings:
    """Settings that follow the sizes and ages of these fish, except for those `given`.

    `exponent` is the x of the acquisition a w^x. Weights are in g and ages in years.

    >>> fish = Trajectories.from_grid(np.arange(1, 5), [4.0, 30.0, 90.0, 150.0])
    >>> chosen = settings_for(fish, t_mat_min=2.0)
    >>> chosen.span("t_mat"), chosen.span("asymptote")
    ((2.0, 4.0), (75.0, 1500.0))
    """
    grown = fish.keeping(fish.ages > 0)
    if not len(grown.ages):
        raise InputError("Every size is at age 0, so there is no growth to fit.")
    last = grown.starts[1:][grown.counts >= min(4, grown.counts.max())] - 1
    newborn = fish.weights[fish.ages == 0]
    # Plaice's egg, unless the animal is so small that it has hardly outgrown one.
    egg = min(Settings.birth_weight, _rounded(grown.weights.min() / 10))
    suited = {
        "birth_weight": float(np.median(newborn)) if len(newborn) else egg,
        "t_mat_min": min(Settings.t_mat_min, _rounded(grown.ages.min() / 2)),
        "t_mat_max": float(grown.ages.max()),
        "asymptote_min": _rounded(grown.weights[last].min() / 2),
        "asymptote_max": _rounded(grown.weights.max() * 10),
    }
    # A bound that is given pushes its partner aside.
    for name in ("t_mat", "asymptote"):
        low, high = f"{name}_min", f"{name}_max"
        suited[low] = min(suited[low], given.get(high, math.inf))
        suited[high] = max(suited[high], given.get(low, 0.0))
    ranges = declared(Settings)
    suited = {k: min(max(value, ranges[k].low), ranges[k].high) for k, value in suited.items()}
    return Settings(exponent=exponent, **(suited | given))


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")
