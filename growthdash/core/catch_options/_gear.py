"""What a fishery takes from each age, as it is or with a gear or landing size for larger fish."""

import dataclasses

import numpy as np

from growthdash.core.catch_options._stock import Stock


@dataclasses.dataclass(frozen=True)
class Gear:
    """At each age: F for an F̄ of 1, and for a fish caught its chance to be landed and its kg."""

    selection: np.ndarray
    landed: np.ndarray
    landings: np.ndarray
    discards: np.ndarray


def gear(stock: Stock, mesh: float = 0.0, landing_size: float = 0.0) -> Gear:
    """The fishery when it catches, and lands, fish that are longer by these fractions.

    With x proportional to length, a fish of size x then meets the F, or the landed share, that one
    of size x / (1 + fraction) meets now. A fish that changes from landed to discarded, or back,
    keeps its weight.
    """
    landed = _at_smaller_size(stock, stock.landed, landing_size)
    spared, gained = np.maximum(stock.landed - landed, 0), np.maximum(landed - stock.landed, 0)
    moved = spared * stock.landings_weight - gained * stock.discards_weight
    return Gear(
        _at_smaller_size(stock, stock.f, mesh) / stock.f_status_quo,
        landed,
        stock.landed * stock.landings_weight - moved,
        (1 - stock.landed) * stock.discards_weight + moved,
    )


def _at_smaller_size(stock: Stock, values: np.ndarray, fraction: float) -> np.ndarray:
    """Interpolate between ages, and down to nothing at a year's growth below the youngest."""
    if fraction == 0:
        return values
    weighed = stock.weight > 0
    # Sampled weights can dip with age, and interpolation needs rising sizes.
    size = np.maximum.accumulate(stock.size[weighed]) * (1 + 1e-9 * np.arange(weighed.sum()))
    smallest = max(2 * size[0] - size[1], 0)
    shifted = values.copy()
    shifted[weighed] = np.interp(
        size / (1 + fraction), np.r_[smallest, size], np.r_[0, values[weighed]]
    )
    return shifted
