"""Say in plain words what a sample cannot tell about a curve."""

import math

import numpy as np

from growthdash.core.growth.curves.models import Curve
from growthdash.core.growth.curves.sample import AgeSample

_FEW_FISH = 30
_OLD_SHARE_OF_ASYMPTOTE = 0.8
_YOUNG_SHARE_OF_OLDEST = 0.6


def unidentified(
    curve: Curve, values: dict[str, float], errors: dict[str, float], age_span: float
) -> tuple[str, ...]:
    """The parameters whose 95% interval is too wide to say anything."""

    def yardstick(key: str) -> float:
        if key == "a":  # zero is an ordinary value of Schnute's rate
            return max(abs(values[key]), 2 / age_span)
        return {"age": age_span, "": 2.0}.get(curve.parameters[key].unit, abs(values[key]))

    return tuple(key for key in values if not 2 * errors[key] < yardstick(key))


def explain(
    curve: Curve,
    sample: AgeSample,
    values: dict[str, float],
    end_lengths: np.ndarray,
    flagged: tuple[str, ...],
) -> list[str]:
    """Cautions about a fit whose lengths at the youngest and oldest age are `end_lengths`."""
    youngest, oldest = end_lengths
    notes = few_fish(sample.fish)
    if sample.ages.size == len(values):
        notes.append(
            f"With {len(values)} ages and as many parameters, the curve can pass through every "
            "mean length, so the data cannot test its shape."
        )
    if oldest <= youngest * (1 + 1e-9):
        notes.append(
            "Length does not increase with age in this sample. Check the age and length "
            "columns, and whether species or units are mixed."
        )
    else:
        notes += _missing_ages(sample, values.get("L_inf"), youngest, oldest)
    estimated = [curve.parameters[key].symbol for key in flagged if math.isfinite(values[key])]
    return notes + says_little(estimated, "Rely on the predicted lengths within the sampled ages.")


def few_fish(fish: float) -> list[str]:
    """A caution if the sample is small."""
    return [f"With only {fish:g} fish, the errors and intervals are rough."] * (fish < _FEW_FISH)


def says_little(symbols: list[str], advice: str) -> list[str]:
    """A caution if there are parameters that the data hardly determine."""
    text = (
        f"The data say little about {', '.join(symbols)}: very different values fit almost as well."
    )
    return [f"{text} {advice}"] if symbols else []


def _missing_ages(
    sample: AgeSample, asymptote: float | None, youngest: float, oldest: float
) -> list[str]:
    notes = []
    if asymptote is not None and math.isnan(asymptote):
        notes.append(
            f"Growth does not level off by age {sample.ages[-1]:g}, so this curve has no L∞, K or "
            "t₀. The line still describes the sampled ages. Add older fish, or use the Schnute "
            "curve, which needs no asymptote."
        )
    elif asymptote is not None and oldest < _OLD_SHARE_OF_ASYMPTOTE * asymptote:
        notes.append(
            f"The oldest fish (age {sample.ages[-1]:g}) reach only {oldest / asymptote:.0%} of "
            "L∞, so L∞ is an extrapolation. Older fish would settle it."
        )
    if youngest > _YOUNG_SHARE_OF_OLDEST * oldest:
        notes.append(
            f"The youngest fish (age {sample.ages[0]:g}) are already {youngest / oldest:.0%} as "
            "long as the oldest, so early growth is an extrapolation. Younger fish would settle it."
        )
    return notes
