"""A stock and the gear that fishes it. Defaults are plaice (Croll 2022, Table 6.2)."""

import dataclasses
from typing import Any

from growthdash.core._options import switch
from growthdash.core.parameters import Validated, parameter
from growthdash.errors import InputError

DAYS_PER_YEAR = 365.0
MAX_EFFORT = 1000.0  # per year; no search looks further


def _number(
    default: float, symbol: str, name: str, unit: str, low: float, high: float, meaning: str
) -> Any:
    """A parameter whose slider is logarithmic if it spans two orders of magnitude or more."""
    words = {"symbol": symbol, "name": name, "unit": unit, "meaning": meaning}
    return parameter(default, low=low, high=high, logarithmic=0 < 100 * low <= high, **words)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Stock(Validated):
    """Life history, food and gear. `larval_limit` turns on Beverton–Holt survival of larvae."""

    l_landing: float = _number(
        270, "ℓ_min", "minimum landing size", "mm", 0, 1000, "Shorter fish die but are not landed."
    )
    l_gear: float = _number(
        270, "ℓ_H", "gear selectivity", "mm", 0, 1000, "The length at which the gear keeps half."
    )
    steepness: float = _number(
        0.1, "c_s", "gear steepness", "per mm", 0.01, 1, "Higher is closer to a knife edge."
    )
    kappa: float = _number(
        0.85, "κ", "allocation to growth", "", 0.1, 0.99, "Energy for growth and maintenance."
    )
    zeta: float = _number(
        0.9, "ζ", "non-plastic growth", "", 0.1, 1, "With fixed growth the asymptote is ζ ℓ∞."
    )
    l_settle: float = _number(
        10, "ℓ_b", "length at settlement", "mm", 1, 50, "Larvae join the stock at this length."
    )
    l_mature: float = _number(
        308, "ℓ_J", "length at maturation", "mm", 20, 2000, "Longer fish spawn."
    )
    l_inf: float = _number(
        780, "ℓ∞", "ultimate length", "mm", 40, 4000, "The asymptote with unlimited food."
    )
    r_B: float = _number(
        0.3378805, "r_B", "growth rate", "per year", 0.02, 3, "Von Bertalanffy's K."
    )
    mu_b: float = _number(
        0.0999735, "μ_b", "natural mortality", "per year", 0.01, 2, "The same at every length."
    )
    a_max: float = _number(30, "a_max", "maximum age", "years", 2, 100, "No fish gets older.")
    r_F: float = _number(
        0.0102, "r_F", "fecundity", "10⁻³/mm³/day", 1e-14, 10, "Includes the survival of larvae."
    )
    I_max: float = _number(
        4.8902, "I_max", "maximum ingestion", "J/mm²/day", 0.1, 100, "Intake per squared length."
    )
    R_h: float = _number(
        0.978, "R_h", "half saturation", "GJ", 0.1, 10, "The food at which intake is half."
    )
    K: float = _number(
        8.801, "K", "maximum resource density", "GJ", 1, 100, "The food without any fish."
    )
    nu: float = _number(
        0.1, "ν", "resource renewal", "per day", 0.01, 1, "Scales the size of the stock."
    )
    shape: float = _number(
        0.219, "δ_m", "shape coefficient", "", 0.05, 0.5, "A fish's volume is (δ_m ℓ)³."
    )
    density: float = _number(1, "d_v", "tissue density", "g/cm³", 0.5, 2, "Turns volume into mass.")
    settler_capacity: float = _number(
        5, "n_max", "most settlers", "per day", 0.01, 1000, "Used with Beverton–Holt survival only."
    )
    larval_limit: bool = switch(
        "Beverton–Holt survival of larvae",
        "Larvae compete, so that no more settle than the settler capacity.",
        negatable=True,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.l_mature <= self.l_settle:
            raise InputError(
                f"The length at maturation ({self.l_mature:g} mm) must exceed the length at "
                f"settlement ({self.l_settle:g} mm)."
            )


def with_fitted_growth(stock: Stock, *, asymptote: float, rate: float) -> Stock:
    """`stock` with a fitted von Bertalanffy L∞ (mm) and K (per year).

    A fit sees only (ϕ f + (1 − ϕ) ζ) ℓ∞. Keeping ζ and setting ℓ∞ = L∞ / ζ gives the fitted
    asymptote with fixed growth, and at any ϕ when the feeding level equals ζ.
    """
    return dataclasses.replace(stock, l_inf=asymptote / stock.zeta, r_B=rate)
