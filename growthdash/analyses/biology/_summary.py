"""A study in sentences. Each says what was seen in everyday words, and then in the field's."""

import math
from collections.abc import Callable
from typing import Any

from growthdash.analyses.biology._results import Biology
from growthdash.analyses.growth._comparison import MOST_NAMED
from growthdash.analyses.growth._words import SIGNIFICANCE, p_text
from growthdash.core.biology._catch_curve import METHODS, CatchCurve
from growthdash.core.biology._estimate import Estimate
from growthdash.core.biology._maturity import Ogive
from growthdash.core.biology._readers import Readers
from growthdash.tables._description import unit_sign

# A bias that changes sign with age is a second chance of a false claim, so it needs more evidence.
_STRICT = 0.01
_BY_GROUP: dict[str, tuple[str, Callable[[Any, Biology], str]]] = {
    "length_ogive": ("Half are mature at {}.", lambda fit, own: _half(fit, _length, own)),
    "age_ogive": ("Half are mature at {}.", lambda fit, own: _half(fit, _age, own)),
    "weight_length": ("Weight rises with length to the power {}.", lambda fit, _: f"{fit.b:.2f}"),
    "catch_curve": ("Each year, numbers fall by {}.", lambda fit, _: _yearly(fit)),
    "readers": ("The readers agree on {}.", lambda fit, _: f"{fit.agreement.value:.0f}%"),
}


def describe_biology(result: Biology) -> str:
    """The chief findings, for each group if there are a few."""
    if result.species > 1:
        return (
            f"These fish are of {result.species} species, which the results below mix. Select one "
            "species to see its biology."
        )
    return _chief_by_group(result) or _chief_together(result)


def _chief_by_group(result: Biology) -> str:
    """That of the first figure, which draws the groups and not all fish together."""
    if len(result.groups) > MOST_NAMED:
        return ""
    parts = ("length_ogive", "age_ogive", "weight_length", "readers")
    said = [text for part in parts if (text := describe_groups(result, part))][:1]
    if said and result.stages and result.stages.assumed:
        said.append("The mature stages are assumed.")
    return " ".join(said)


def _chief_together(result: Biology) -> str:
    found, sentences = result.pooled, []
    ogives = ((found.length_ogive, _length), (found.age_ogive, _age))
    if half := [say(each.reaches(0.5), result) for each, say in ogives if each and each.spans_half]:
        assumed = ", with the stages assumed" if result.stages and result.stages.assumed else ""
        sentences.append(f"Half of these fish are mature at {' and at '.join(half)}{assumed}.")
    # Aged fish that are not raised may have been picked in any way.
    of_catch = "catch_curve" in result.raised or "length" not in result.columns
    for part in ["catch_curve"] * of_catch + ["weight_length", "readers", "growth"]:
        if len(sentences) < 2 and getattr(found, part):
            sentences.append(describe_part(result, part)[0])
    curve = found.catch_curve
    if len(sentences) < 2 and curve and not of_catch and not found.rates_conflict:
        text = _decline(curve)
        sentences.append(f"In this sample, {text[0].lower()}{text[1:]}")
    return " ".join(sentences) or "These fish allow no firm estimate. The reasons are given below."


def in_figures(result: Biology) -> str:
    """The fish behind the chief findings, and those findings in the field's terms."""
    found = result.pooled
    ogives = {"L50": found.length_ogive, "A50": found.age_ogive}
    estimates = {
        sign: each.reaches(0.5) for sign, each in ogives.items() if each and each.spans_half
    }
    if found.weight_length:
        estimates["b"] = found.weight_length.estimates["b"]
    terms = [f"{sign} = {_like(each.value, each)}" for sign, each in estimates.items()]
    if found.catch_curve and found.catch_curve.total_mortality.low > 0:
        terms.append(f"Z = {found.catch_curve.total_mortality.value:.2f} per year")
    if found.readers:
        terms.append(f"ACV = {found.readers.acv.value:.1f}%")
    text = f"{', '.join(terms)}{'. ' * bool(terms)}The data hold {found.fish:,.0f} fish"
    if not result.groups:
        return f"{text}."
    each = ", ".join(f"{own.fish:,.0f} ({name})" for name, own in result.groups.items())
    return f"{'All fish together: ' * bool(terms)}{text}: {each}."


def describe_part(result: Biology, part: str) -> tuple[str, str]:
    """A plain sentence and one in the field's terms, for a part that all fish together have."""
    found = result.pooled
    if part in ("length_ogive", "age_ogive"):
        ogive = getattr(found, part)
        words, sign = (_length, "L") if part == "length_ogive" else (_age, "A")
        half, most = ogive.reaches(0.5), ogive.reaches(0.95)
        plain = f"Half are mature at {words(half, result)}"
        if not ogive.spans_half:
            plain = f"By extrapolation, half would be mature at {words(half, result)}"
        elif most.value <= ogive.span[1]:
            plain += f", and nearly all at {words(most, result)}"
        return f"{plain}.", f"{sign}50 = {quoted(half)}, from {ogive.fish:,.0f} fish."
    if part == "weight_length" and (line := found.weight_length):
        middle = float(f"{math.sqrt(math.prod(line.length_range)):.2g}")
        size = _length(Estimate(middle), result)
        weight = f"{_figures(float(line.predict(middle)), 2)} {result.weight_unit or ''}".strip()
        plain = (
            f"A fish of {size} weighs about {weight}" if result.unit and result.weight_unit else ""
        )
        gain = f"10% longer is about {1.1**line.b - 1:.0%} heavier."
        return (
            f"{plain}, and one that is {gain}" if plain else f"A fish that is {gain}",
            f"W = a·Lᵇ with a = {line.a:.3g} and b = {quoted(line.estimates['b'])}, from "
            f"{line.fish:,.0f} fish.",
        )
    if part == "catch_curve" and (curve := found.catch_curve):
        raised = ", raised to the catch" * (part in result.raised)
        return (
            _decline(curve),
            "That is the share that dies, if these ages are caught equally well and year classes "
            f"have no trend. Z = {quoted(curve.total_mortality)} per year. Method: "
            f"{METHODS[curve.method]}, on {curve.fish:,.0f} fish{raised}.",
        )
    if part == "natural_mortality" and (natural := found.natural_mortality):
        low, high = (f"{1 - math.exp(-rate):.0%}" for rate in (natural.low, natural.high))
        return (
            f"In stocks like this one, natural causes alone would kill {_range(low, high)} a year.",
            f"M = {_range(f'{natural.low:.2f}', f'{natural.high:.2f}')} per year. This is the "
            f"range of {len(natural.estimates)} rules of thumb, and no interval: any of them can "
            "be far out for one stock.",
        )
    if part == "age_key" and (key := found.age_key):
        top = max(range(key.ages.size), key=lambda place: key.share[place].value)
        share = key.share[top]
        return (
            f"Age {key.ages[top]:g} has the largest estimated share of all measured fish, "
            f"{share.value:.0%}.",
            f"Its 95% interval is {share.low:.0%} to {share.high:.0%}. The age-length key rests on "
            f"{key.aged.sum():,.0f} aged fish.",
        )
    if part == "readers" and (readers := found.readers):
        return (
            f"The two readers give the same age for {readers.agreement.value:.0f}% of the fish"
            f"{reader_bias(readers)}.",
            f"ACV {readers.acv.value:.1f}% and APE {readers.ape.value:.1f}%, from "
            f"{readers.fish:,.0f} fish. Tests of symmetry: "
            f"McNemar {p_text(readers.tests['mcnemar'].p_value)}, "
            f"Bowker {p_text(readers.tests['bowker'].p_value)}.",
        )
    return _growth(result)


def describe_groups(result: Biology, part: str) -> str:
    """Each group's value of a part, if a single value sums it up. No difference is claimed."""
    if part not in _BY_GROUP:
        return ""
    sentence, value = _BY_GROUP[part]
    fits = {name: getattr(own, part) for name, own in result.groups.items()}
    values = [f"{value(fit, result)} ({name})" for name, fit in fits.items() if fit]
    return sentence.format(", ".join(values)) if values else ""


def reader_bias(readers: Readers) -> str:
    """The end of a sentence on whether one reader's ages are higher."""
    if readers.higher + readers.lower == 0:
        return ""
    if readers.tests["mcnemar"].p_value < SIGNIFICANCE:
        way = "older" if readers.higher > readers.lower else "younger"
        return f". Where they differ, the second more often makes the fish {way}"
    if readers.tests["bowker"].p_value < _STRICT:
        return ". At some ages one of them tends to read higher than the other"
    return ", and neither clearly reads higher than the other"


def describe_condition(result: Biology) -> tuple[str, str]:
    """What the figure of condition shows."""
    drawn = result.groups.values() or [result.pooled]
    yearly = [each.value for own in drawn for each in own.yearly_condition.values()]
    groups = [own.condition.value for own in drawn if own.condition]
    values, whose = (yearly, "year") if yearly else (groups, "group")
    low, high = (f"{each:.0%}" for each in (min(values), max(values)))
    return (
        f"In each {whose}, the fish have {_range(low, high)} of the usual weight for their length.",
        "Relative condition, W ÷ a·Lᵇ, with 95% intervals. A bar that crosses 1 may be chance.",
    )


def quoted(estimate: Estimate) -> str:
    """An estimate and its interval, to the figures that the interval supports."""
    if not math.isfinite(estimate.high - estimate.low):
        return _figures(estimate.value, 3)
    value, low, high = (
        _like(x, estimate, 1) for x in (estimate.value, estimate.low, estimate.high)
    )
    return f"{value} (95% interval {low} to {high})"


def _growth(result: Biology) -> tuple[str, str]:
    fit = result.pooled.growth
    assert fit is not None
    if "L_inf" in fit.unidentified or not math.isfinite(fit.parameters["L_inf"]):
        return "These fish do not show at what length growth levels off.", ""
    size = _length(Estimate(fit.parameters["L_inf"], fit.standard_errors["L_inf"]), result)
    return f"Growth levels off near {size}.", "The von Bertalanffy curve."


def _decline(curve: CatchCurve) -> str:
    (first, last), rate = curve.span, curve.total_mortality
    if not rate.low > 0:
        return (
            f"The fall in numbers from age {first} to {last} is too uneven to tell the mortality."
        )
    return f"Numbers fall by about {_yearly(curve)} a year from age {first} to {last}."


def _yearly(curve: CatchCurve) -> str:
    rate = curve.total_mortality
    return f"{1 - math.exp(-rate.value):.0%}" if rate.low > 0 else "an uncertain share"


def _half(ogive: Ogive, say: Callable[[Estimate, Biology], str], result: Biology) -> str:
    return say(ogive.reaches(0.5), result) + " by extrapolation" * (not ogive.spans_half)


def _range(low: str, high: str) -> str:
    return f"about {low}" if low == high else f"{low} to {high}"


def _length(estimate: Estimate, result: Biology) -> str:
    number = _like(estimate.value, estimate)
    return f"{number} {unit_sign(result.unit)}" if result.unit else f"a length of {number}"


def _age(estimate: Estimate, result: Biology) -> str:
    return f"an age of {_like(estimate.value, estimate)} {result.age_unit}"


def _like(value: float, estimate: Estimate, more: int = 0) -> str:
    """A value to the first figure of twice the estimate's error, and to 2 to 3 (+ more) figures."""
    error, size = 2 * estimate.standard_error, abs(estimate.value)
    if not (error > 0 and size > 0):
        return f"{value:,.6g}"
    leading = math.floor(math.log10(size))
    place = min(max(math.floor(math.log10(error)) - more, leading - 2 - more), leading - 1)
    return f"{round(value, -place):,.{max(-place, 0)}f}"


def _figures(value: float, figures: int) -> str:
    return f"{float(f'{value:.{figures}g}'):,.10g}"
