"""Make a stock's equilibrium under today's fishing have the growth that was measured."""

import dataclasses

from growthdash.core.fishing.lifetime import kernel_arguments, lifetime
from growthdash.core.fishing.stock import Stock
from growthdash.core.parameters import declared
from growthdash.core.population import rates
from growthdash.errors import InputError

# Growth cannot tell how well fed a stock is. Unless ζ says so, food could rise by a fifth.
_HEADROOM = 1.2


def uncrowded_feeding_level(stock: Stock) -> float:
    """The feeding level of a fish that has the food to itself."""
    return stock.K / (stock.R_h + stock.K)


def offspring_of_a_rare_stock(stock: Stock) -> float:
    """What a settler leaves in its life with fixed growth, no fishing and no crowding."""
    return lifetime(uncrowded_feeding_level(stock), 0.0, *kernel_arguments(stock, 0)).offspring


def matched_to_today(stock: Stock, *, asymptote: float, effort: float) -> Stock:
    """`stock`, changed so that at `effort` (per year) its fish level off at `asymptote` (mm).

    Fish grow towards (ϕ f + (1 − ϕ) ζ) ℓ∞ (Croll 2022, Table 6.1). With ℓ∞ = asymptote / ζ and a
    feeding level f = ζ, that is the asymptote whatever ϕ is. The fecundity r_F, which includes the
    unknown survival of larvae, is set so that a fish just replaces itself there.

    >>> from growthdash.core.fishing.equilibrium import equilibria
    >>> stock = matched_to_today(Stock(), asymptote=386, effort=0.3)
    >>> [round(equilibria(stock, phi, 0.3).asymptotic_length[0]) for phi in (0, 0.5, 1)]
    [386, 386, 386]
    """
    if asymptote <= stock.l_mature:
        raise InputError(
            f"Fish that level off at {asymptote:.4g} mm never reach the length at maturation, "
            f"{stock.l_mature:.4g} mm. Lower that length."
        )
    plenty = uncrowded_feeding_level(stock)
    fed = stock.zeta if stock.zeta < 0.99 * plenty else round(plenty / _HEADROOM, 2)
    stock = dataclasses.replace(stock, zeta=fed, l_inf=_rounded(asymptote / fed))
    constants, fishery = kernel_arguments(stock, 0)
    life = lifetime(fed, effort, constants, fishery)
    settlers = constants.nu * (constants.K - rates.resource_density(fed, constants)) / life.intake
    surviving = 1 - settlers / fishery.settler_capacity
    if surviving <= 0:
        raise InputError(
            f"Today's stock needs {settlers:.3g} settlers a day. Raise the most settlers above "
            "that, or switch off the Beverton–Holt survival of larvae."
        )
    if life.offspring * surviving * declared(Stock)["r_F"].high <= stock.r_F:
        raise InputError(
            f"At an effort of {effort:g} per year next to no fish live to spawn. Lower that effort "
            "or the length at maturation, or raise the gear's selectivity or the maximum age."
        )
    return dataclasses.replace(stock, r_F=_rounded(stock.r_F / (life.offspring * surviving)))


def _rounded(value: float) -> float:
    return float(f"{value:.6g}")
