"""The classic per-recruit reference points, for fixed growth towards ζ ℓ∞."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from growthdash.core.fishing.equilibrium import Array
from growthdash.core.fishing.lifetime import kernel_arguments, lifetime
from growthdash.core.fishing.stock import MAX_EFFORT, Stock
from growthdash.core.fishing.yield_curve import effort_grid, find_extrema, highest_maximum


@dataclass(frozen=True)
class PerRecruit:
    """Efforts per year, or None where there is none below `MAX_EFFORT`.

    At `f_01` landings per recruit rise a tenth as fast as at no effort, at `f_max` they peak, and
    at `f_spr40` spawning biomass per recruit is 40% of its unfished value.
    """

    f_01: float | None
    f_max: float | None
    f_spr40: float | None


def per_recruit_points(stock: Stock) -> PerRecruit:
    """Find the usual reference efforts, which leave out any effect of food on growth or spawning.

    With Y the landings and S the spawning biomass of one settler (Croll 2022, Table 6.1):

        F0.1: Y′(F) = 0.1 Y′(0)      Fmax: Y′(F) = 0      F at 40% SPR: S(F) = 0.4 S(0)

    Args:
        stock: The fish and the gear. Fish grow towards ζ ℓ∞, whatever the food.

    Returns:
        The three efforts, per year.

    Example:
        >>> points = per_recruit_points(Stock())
        >>> [round(effort, 3) for effort in (points.f_01, points.f_max, points.f_spr40)]
        [0.104, 0.173, 0.103]
    """
    c, fishery = kernel_arguments(stock, 0.0)

    def landings(effort: float) -> float:
        return lifetime(1.0, effort, c, fishery).landed_mass

    def spawning(effort: float) -> float:
        return lifetime(1.0, effort, c, fishery).spawning_mass

    def slope(effort: float) -> float:
        step = 1e-5 * max(effort, 0.01)
        return (landings(effort + step) - landings(effort)) / step

    efforts = effort_grid(MAX_EFFORT, 40)
    values = np.array([landings(effort) for effort in efforts])
    peak = highest_maximum(find_extrema(landings, efforts, values), values)
    return PerRecruit(
        f_01=_first_fall(slope, 0.1, efforts),
        f_max=peak.effort if peak else None,
        f_spr40=_first_fall(spawning, 0.4, efforts),
    )


def _first_fall(quantity: Callable[[float], float], share: float, efforts: Array) -> float | None:
    """The lowest effort at which `quantity` is down to a `share` of its unfished value."""
    level = share * quantity(0.0)
    below = next((i for i, effort in enumerate(efforts) if quantity(effort) < level), None)
    if level <= 0 or below is None:
        return None
    return brentq(lambda x: quantity(x) - level, efforts[below - 1], efforts[below], rtol=1e-7)
