"""What to know before trusting each part of a study."""

import numpy as np

from growthdash.analyses.biology._results import LifeHistory
from growthdash.analyses.biology._specimens import Specimens
from growthdash.analyses.growth._sampling import length_bias
from growthdash.tables._report import name_rows, name_some

_USUAL_EXPONENTS = (2.4, 3.6)
_FAR_OFF = np.log(2)


def find_cautions(specimens: Specimens, found: LifeHistory) -> dict[str, list[str]]:
    """The cautions on the results of all fish together, by part."""
    first_ogive = "length_ogive" if specimens.measured else "age_ogive"
    cautions = {
        "growth": _growth(specimens, found),
        "length_ogive": _beyond_the_data(found, "length"),
        "age_ogive": _beyond_the_data(found, "age"),
        "weight_length": [*specimens.weight_notes, *_weight(specimens, found)],
        "catch_curve": _catch_curve(specimens, found),
        "natural_mortality": _natural_mortality(specimens, found),
    }
    cautions[first_ogive][:0] = _stages(specimens)
    if found.age_ogive and _is_biased(specimens):
        cautions["age_ogive"].append(
            "The aged fish were picked by length and are not raised to the catch, which can shift "
            "the age at maturity. The length at maturity is not affected."
        )
    return {part: texts for part, texts in cautions.items() if texts}


def _is_biased(specimens: Specimens) -> bool:
    fish = specimens.aged
    return bool(fish and specimens.measured and length_bias(specimens.table, fish))


def _growth(specimens: Specimens, found: LifeHistory) -> list[str]:
    if not (found.growth and specimens.aged):
        return []
    bias = length_bias(specimens.table, specimens.aged)
    return [*([bias.text] if bias else []), *found.growth.notes]


def _stages(specimens: Specimens) -> list[str]:
    stages = specimens.stages
    if not (stages and stages.assumed):
        return []
    if not stages.mature:
        return [f"It is not known which of {name_some(stages.stages)} are mature. Choose them."]
    return [
        f"The scale in “{stages.header}” is not a known one, so it is assumed that these stages "
        f"are mature: {name_some(stages.mature, 20)}. Choose the mature stages if yours differ."
    ]


def _beyond_the_data(found: LifeHistory, what: str) -> list[str]:
    ogive = getattr(found, f"{what}_ogive")
    if ogive is None or ogive.spans_half:
        return []
    low, high = ogive.span
    return [
        f"The {what} at which half are mature lies outside the {what}s sampled ({low:.4g} to "
        f"{high:.4g}), so it is an extrapolation."
    ]


def _weight(specimens: Specimens, found: LifeHistory) -> list[str]:
    fit, fish = found.weight_length, specimens.measured
    if not (fit and fish):
        return []
    texts = []
    weight = np.asarray(specimens.body_weight)[specimens.places(fish)]
    residual = fit.residuals(fish.length, weight)
    distance = np.abs(residual - np.nanmedian(residual))
    if (far := distance > max(_FAR_OFF, 7 * np.nanmedian(distance))).any():
        texts.append(
            "Possible slips, over twice or under half the usual weight at their length, are kept: "
            f"{name_rows(fish.row[far])}."
        )
    if not _USUAL_EXPONENTS[0] <= fit.b <= _USUAL_EXPONENTS[1]:
        texts.append(
            f"The exponent b is {fit.b:.2f}, where fish have about 3. Check the units, and that "
            f"“{specimens.columns['body_weight']}” holds the weight of one whole fish."
        )
    return texts


def _catch_curve(specimens: Specimens, found: LifeHistory) -> list[str]:
    curve, fish = found.catch_curve, specimens.caught
    if not (curve and fish):
        return []
    texts = []
    if specimens.measured and fish.weight is None:
        texts.append(
            "The catch curve takes the aged fish as a random sample of the catch. If they were "
            "picked by length, it understates mortality: add the fish that were only measured."
        )
    *_, before, oldest = curve.catch / curve.catch.sum()
    if curve.span[1] == curve.ages[-1] and oldest > max(1.3 * before, 0.02, 10 / curve.fish):
        texts.append(
            f"Age {curve.span[1]} has more fish than the age before it. If it also holds all older "
            "fish, leave it out of the catch curve."
        )
    if curve.span[0] < curve.ages[np.argmax(curve.catch)]:
        texts.append(
            "The catch curve starts before the commonest age. Such young fish are seldom fully "
            "caught, which makes mortality look lower than it is."
        )
    return texts


def _natural_mortality(specimens: Specimens, found: LifeHistory) -> list[str]:
    natural = found.natural_mortality
    if not natural:
        return []
    texts = []
    if natural.maximum_age is None:
        texts.append(
            "The oldest fish are in a plus group or outside the chosen ages, so natural mortality "
            "is estimated from growth alone."
        )
    if found.growth and "hamel_cope_growth" not in natural.estimates:
        texts.append(
            "The growth curve is too uncertain to use, so natural mortality is estimated from the "
            "oldest age alone."
        )
    elif found.growth and "then_growth" not in natural.estimates:
        texts.append("One estimate of natural mortality needs the unit of length. Please state it.")
    if found.rates_conflict:
        texts.append(
            "Natural mortality cannot exceed total mortality, as it does here. Either the sample "
            "lacks the oldest fish, or its numbers at age are not those of the stock."
        )
    return texts
