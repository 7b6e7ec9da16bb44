"""What the curves of length against age have in common."""

import math

import numpy as np

from growthdash.core.growth._forms.estimates import Solved, cautions
from growthdash.core.growth._forms.form import Values
from growthdash.core.growth.curves.sample import AgeSample

_OLD_SHARE_OF_ASYMPTOTE = 0.8


def typical(sample: AgeSample) -> tuple[float, float]:
    """A typical length and span of ages."""
    return float(sample.mean_length.max()), float(np.ptp(sample.ages) or sample.ages[0] or 1)


def von_bertalanffy(values: Values, ages: np.ndarray) -> np.ndarray:
    return -values["L_inf"] * np.expm1(-values["K"] * (ages - values["t0"]))


def origin(values: Values) -> np.ndarray:
    """The t0 of the von Bertalanffy curve that has the length L0 at age zero."""
    return np.log1p(-values["L0"] / values["L_inf"]) / values["K"]


def explained(solved: Solved, youngest: float, oldest: float) -> Solved:
    """The fit with its cautions, for a sample that runs between these ages."""
    first, last = solved.predict(np.array([youngest, oldest]))
    asymptote, notes = solved.fit.estimates.get("L_inf"), []
    if last <= first:
        notes.append(
            "The curve does not rise with age. Check the age and length columns, and any fixed "
            "values."
        )
    elif asymptote and math.isnan(asymptote.value):
        notes.append(
            f"Growth does not level off by age {oldest:g}, so this curve has no L∞. The line "
            "still describes the sampled ages. Add older fish, or fix L∞ at a known value."
        )
    elif asymptote and not asymptote.fixed and last < _OLD_SHARE_OF_ASYMPTOTE * asymptote.value:
        notes.append(
            f"At the oldest age, {oldest:g}, the curve is at {last / asymptote.value:.0%} of L∞, "
            "which is therefore an extrapolation."
        )
    return solved.noting(*notes, *cautions(solved.fit))
