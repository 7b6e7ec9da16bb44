"""The length distribution of a stock and of its catch."""

import math
from dataclasses import dataclass

import numpy as np

from growthdash.core.fishing.equilibrium import Array
from growthdash.core.fishing.lifetime import catchability, kernel_arguments
from growthdash.core.fishing.stock import Stock

_CLASS_WIDTH = 10.0
_STEPS = 2000


@dataclass(frozen=True)
class LengthDistribution:
    """Shares by number in 10 mm classes. `landed` and `undersized` together sum to 1."""

    midpoints: Array
    stock: Array
    landed: Array
    undersized: Array


def length_distribution(stock: Stock, asymptote: float, effort: float) -> LengthDistribution:
    """Find how the fish in the sea, and those that are caught, are spread over lengths.

    A length class holds ∫ s(a) da of the stock and ∫ F catchability(ℓ) s(a) da of the catch, over
    the ages that fish spend in it. Length and survival s are eqs. 6.2 and 6.3 of Croll (2022).

    Args:
        stock: The fish and the gear.
        asymptote: The length in mm that fish grow towards, as `equilibria` gives it.
        effort: The fishing mortality F of fully catchable fish, per year.

    Example:
        The share of the fish caught that are too small to land:

        >>> lengths = length_distribution(Stock(), asymptote=702, effort=0.5)
        >>> print(f"{lengths.undersized.sum():.1%}")
        2.8%
    """
    span = asymptote - stock.l_settle
    longest = asymptote - span * math.exp(-stock.r_B * stock.a_max)
    edges = np.arange(0.0, longest + _CLASS_WIDTH, _CLASS_WIDTH)
    # Steps that are short in both age and length, none across a class edge or the landing size.
    marks = np.concatenate([np.linspace(stock.l_settle, longest, _STEPS), edges, [stock.l_landing]])
    marks = marks[(marks > stock.l_settle) & (marks < longest)]
    ages = np.log(span / (asymptote - marks)) / stock.r_B
    ages = np.union1d(ages, np.linspace(0.0, stock.a_max, _STEPS))
    lengths = asymptote - span * np.exp(-stock.r_B * (ages[:-1] + ages[1:]) / 2)
    fishing = effort * catchability(lengths, kernel_arguments(stock, 0.0)[1])
    deaths = (stock.mu_b + fishing) * np.diff(ages)
    alive = np.exp(deaths - np.cumsum(deaths)) * -np.expm1(-deaths) / (stock.mu_b + fishing)
    caught = fishing * alive / (fishing @ alive or 1.0)
    legal = lengths >= stock.l_landing
    shares = (alive / alive.sum(), caught * legal, caught * ~legal)
    classes = (np.histogram(lengths, edges, weights=share)[0] for share in shares)
    return LengthDistribution(edges[:-1] + _CLASS_WIDTH / 2, *classes)
