"""Yield over effort and minimum landing size."""

import dataclasses

import numpy as np

from growthdash.core.fishing.equilibrium import Array, equilibria
from growthdash.core.fishing.stock import Stock
from growthdash.core.parameters import declared


@dataclasses.dataclass(frozen=True)
class YieldMap:
    """`landings[i, j]` (tonnes per day) at `sizes[i]` and `efforts[j]`; NaN after collapse."""

    sizes: Array
    efforts: Array
    landings: Array


def yield_map(stock: Stock, phi: float) -> YieldMap:
    """Map the sustainable yield over fishing effort and minimum landing size.

    Each cell is the yield Y of `equilibria` (Croll 2022, Table 6.1). The gear moves with the
    landing size, keeping its present distance from it.

    Args:
        stock: The fish, their food and the gear.
        phi: The growth plasticity ϕ, from 0 to 1.

    Returns:
        Landings in tonnes per day, by landing size (mm) and effort (per year).

    Example:
        Heavy fishing wipes the stock out with the smallest landing size, but not with the largest.

        >>> found = yield_map(Stock(), phi=0)
        >>> np.isnan(found.landings[[0, -1], -1]).tolist()
        [True, False]
    """
    return _yield_map(stock, phi, tied=True)


def _yield_map(stock: Stock, phi: float, *, tied: bool) -> YieldMap:
    """Unless it is `tied` to the landing size, the gear stays as it is."""
    longest = declared(Stock)["l_gear"].high
    highest = min(max(0.9 * stock.l_inf, stock.l_landing), longest)
    sizes = np.linspace(min(0.1 * highest, stock.l_landing), highest, 46)
    efforts = np.geomspace(0.02, 200, 61)
    rows = []
    for size in sizes:
        gear = np.clip(stock.l_gear + tied * (size - stock.l_landing), 0, longest)
        row = equilibria(dataclasses.replace(stock, l_landing=size, l_gear=gear), phi, efforts)
        rows.append(np.where(row.settlers > 0, row.landings, np.nan))
    return YieldMap(sizes, efforts, np.array(rows))
