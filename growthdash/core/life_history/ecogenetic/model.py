"""The model's parameters. Equation numbers are those of the supplement to Mollet et al. (2016).

The stock's defaults are those of its Table S2, except for the ones in `CALIBRATED`, which come from
`data/calibrate_ecogenetic.py`. Those in `ASSUMED` belong to equations that it does not give.
"""

import dataclasses
from typing import Any

import numpy as np

from growthdash.core.parameters import Validated, parameter

FIRST_YEAR = 1900
CALIBRATED = (
    *("a_start", "c_start", "u_start", "cv_a", "cv_c", "cv_u"),
    *("delta_1", "delta_2", "f_historic", "f_present"),
)
ASSUMED = ("slope", "width", "sharpness", "selection_factor", "omega", "max_age")


def _declare(
    default: float,
    symbol: str,
    name: str,
    unit: str,
    span: tuple[float, float],
    meaning: str,
    **kind: bool,
) -> Any:
    low, high = span
    return parameter(
        default, symbol=symbol, name=name, unit=unit, low=low, high=high, meaning=meaning, **kind
    )


@dataclasses.dataclass(frozen=True, kw_only=True)
class Model(Validated):
    """The stock, its inheritance and its fishery. Each field declares its unit and meaning.

    >>> history = Model(f_historic=0.2, f_present=0.6)
    >>> [round(history.target_mortality(year), 2) for year in (1900, 1950, 2010, 2020)]
    [0.2, 0.4, 0.6, 0.0]
    """

    f_historic: float = _declare(
        0.198, "F₀", "fishing up to 1900", "1/yr", (0, 2), "Target mortality of ages 2 and over."
    )
    f_present: float = _declare(
        0.758, "F₁", "fishing at its height", "1/yr", (0, 2), "Reached along a line from 1900."
    )
    peak_year: float = _declare(
        2000,
        "y₁",
        "height reached in",
        "",
        (1900, 2300),
        "From then on fishing stays at F₁.",
        whole=True,
    )
    stop_year: float = _declare(
        2020,
        "y₂",
        "fishing stops in",
        "",
        (1900, 2300),
        "From then on fishing is at F₂.",
        whole=True,
    )
    f_after: float = _declare(
        0, "F₂", "fishing after the stop", "1/yr", (0, 2), "Above 0, a cut in place of a stop."
    )
    mesh: float = _declare(
        8, "ψ", "mesh size", "cm", (2, 25), "A wider mesh puts the same F on fewer, larger fish."
    )
    heritability: float = _declare(
        0.24, "h²", "heritability", "", (0.02, 1), "Lower values add non-genetic variation only."
    )
    variation: float = _declare(
        1, "×C", "genetic variation", "", (0, 3), "Multiplies each C, which sets evolution's pace."
    )
    cv_a: float = _declare(
        0.0637, "Ca", "variation in a", "", (0, 0.3), "Genetic CV among siblings (S13)."
    )
    cv_c: float = _declare(
        0.0709, "Cc", "variation in c", "", (0, 0.3), "Genetic CV among siblings (S13)."
    )
    cv_u: float = _declare(
        0.0799, "Cu", "variation in u", "", (0, 0.3), "Genetic CV among siblings (S13)."
    )
    a_start: float = _declare(
        5.49, "a", "energy acquisition", "g^¼/yr", (2, 10), "The founders' genetic mean."
    )
    c_start: float = _declare(
        0.213, "c", "reproductive investment", "1/yr", (0.02, 1), "The founders' genetic mean."
    )
    u_start: float = _declare(
        32.3, "u", "reaction-norm intercept", "cm", (10, 70), "The founders' genetic mean."
    )
    slope: float = _declare(
        -0.5, "s", "reaction-norm slope", "cm/yr", (-3, 3), "Assumed: the midpoint is u + s·age."
    )
    width: float = _declare(
        0.0501,
        "σ",
        "reaction-norm scale",
        "",
        (0.01, 0.5),
        "Assumed: a logistic of scale σu. Its quartiles lie 2.2σu apart, or 0.11u in Table S2.",
    )
    sharpness: float = _declare(
        0.594, "φ", "mesh sharpness", "1/cm", (0.05, 3), "Assumed: selection is logistic in length."
    )
    selection_factor: float = _declare(
        2.2, "λ", "mesh selection factor", "", (1, 4), "Assumed: selection is a half at λψ."
    )
    omega: float = _declare(
        1.28, "ω", "risk of foraging", "yr/g^¼", (0, 2), "Assumed: feeding more invites predators."
    )
    max_age: float = _declare(
        30, "tₘ", "oldest age", "yr", (10, 40), "Assumed: the supplement sets no limit.", whole=True
    )
    maintenance: float = _declare(
        0.6, "b", "maintenance", "1/yr", (0.2, 1.5), "The cost of each gram of body (S1)."
    )
    condition: float = _declare(
        0.01, "k", "weight per cubed length", "g/cm³", (0.005, 0.02), "w = k·l³ (S3)."
    )
    nursery_length: float = _declare(
        25, "lₙ", "largest nursery fish", "cm", (0, 40), "Only smaller fish compete for food (S4)."
    )
    delta_1: float = _declare(
        0.0193,
        "δ₁",
        "crowding",
        "1/t",
        (0.001, 5),
        "1/δ₁ tonnes of nursery fish halve their intake (S4).",
        logarithmic=True,
    )
    delta_2: float = _declare(
        0.5, "δ₂", "steepness of crowding", "", (0.2, 15), "High values make growth cycle (S4)."
    )
    egg_weight: float = _declare(
        0.0042, "wₑ", "egg weight", "g", (0.001, 0.02), "Also the weight at age 0 (S5)."
    )
    max_recruits: float = _declare(
        8000, "r₁", "most recruits", "1/yr", (1000, 10000), "One-year-olds from many eggs (S5)."
    )
    half_eggs: float = _declare(
        1, "r₂", "eggs for half of r₁", "10⁶", (0.1, 200), "Higher values make eggs count (S5)."
    )
    predation: float = _declare(
        1.25, "ν", "predation", "10⁻⁴/yr", (0, 20), "On a fish of 1 g that does not forage (S8)."
    )
    eta: float = _declare(
        -0.25, "η", "size exponent of predation", "", (-1, 0), "Large fish are safer (S8)."
    )
    base_mortality: float = _declare(
        0.009, "m₀", "baseline mortality", "1/yr", (0, 0.5), "Without any reproduction (S9)."
    )
    chi: float = _declare(
        9.4, "χ", "risk of reproduction", "", (0, 20), "How fast spawning raises mortality (S9)."
    )
    starvation: float = _declare(
        5, "ρ", "starvation mortality", "", (0, 20), "Per relative shortfall of energy (S10)."
    )

    @property
    def starting_traits(self) -> np.ndarray:
        """The genetic means of a, c and u in the first year."""
        return np.array([self.a_start, self.c_start, self.u_start])

    @property
    def genetic_cvs(self) -> np.ndarray:
        """C of a, c and u."""
        return self.variation * np.array([self.cv_a, self.cv_c, self.cv_u])

    def target_mortality(self, year: int) -> float:
        """The fishing history: the target F of a calendar year."""
        if year < FIRST_YEAR:
            return self.f_historic
        if year >= self.stop_year:
            return self.f_after
        if year >= self.peak_year:
            return self.f_present
        share = (year - FIRST_YEAR) / (self.peak_year - FIRST_YEAR)
        return self.f_historic + share * (self.f_present - self.f_historic)

    def record(self) -> Any:
        """The same values under the same names, in a form that kernels can read."""
        values = vars(self)
        return np.array([tuple(values.values())], dtype=[(key, "f8") for key in values])[0]
