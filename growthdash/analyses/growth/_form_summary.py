"""A further curve, or a fit to tag returns, in everyday words and then in the field's terms."""

import math

import numpy as np

from growthdash.analyses.growth._age_units import age_text, per
from growthdash.analyses.growth._fitted import FormGrowth
from growthdash.analyses.growth._individuals import FittedFish
from growthdash.analyses.growth._rival_report import curve_name, verdict
from growthdash.analyses.growth._tags import TagGrowth
from growthdash.analyses.growth._words import (
    SIGNIFICANCE,
    length_text,
    p_text,
    rate_text,
    with_convergence,
)
from growthdash.core.growth._forms.estimates import Estimate

_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)


def describe_form(result: FormGrowth) -> str:
    """An estimate that the data do not support is not quoted."""
    fit, request = result.pooled.fit, result.request
    if isinstance(result, TagGrowth):
        found = [_yearly_growth(result), _tag_seasons(result)]
    elif isinstance(result.pooled, FittedFish):
        found = [_levelling(result), _individuals(result)]
    else:
        more = {"seasonal": _seasons, "biphasic": _bend}.get(request.model)
        found = [_levelling(result), more(result) if more else ""]
        found.append(_changing_cv(result) if request.error == "cv" else "")
    terms = [_terms(result)]
    if result.tests:
        p = result.tests[0].p_value
        differs = "differs" if p < SIGNIFICANCE else "does not clearly differ"
        found.append(f"Growth {differs} by {request.compare} ({p_text(p)}).")
    elif "sd_L_inf" not in fit.parameters or "sd_K" in fit.parameters:
        # Fish that share K are not ranked against those with their own, which take longer.
        terms.append(verdict(result.pooled.rivals, fit, fit.inflation))
    finding = with_convergence(" ".join(filter(None, found)), fit.converged)
    return f"{finding}\n{' '.join(filter(None, terms))}"


def _known(estimate: Estimate | None) -> bool:
    return estimate is not None and not estimate.weak and math.isfinite(estimate.value)


def _levelling(result: FormGrowth) -> str:
    curve, unit = result.pooled, result.unit
    first, last = (
        f"{length_text(curve.mean[end], unit)} at age "
        + age_text(round(curve.x[end], 1 if curve.x[-1] > 5 else 2), result.sampling.age_unit)
        for end in (0, -1)
    )
    whose = "Taken together," if result.groups else "On this curve"
    if curve.mean[-1] <= curve.mean[0] or curve.mean[0] <= 0:
        text = f"{whose} the fish measure {last}"
    else:
        text = f"{whose} the fish grow from {'a length of ' * (not unit)}{first} to {last}"
    asymptote = curve.fit.estimates.get("L_inf")
    if asymptote is None or asymptote.fixed:
        return f"{text}."
    if not _known(asymptote) or curve.mean[-1] <= curve.mean[0]:
        return f"{text}. The data cannot tell at what length they level off."
    levels = "level" if curve.mean[-1] > 0.8 * asymptote.value else "would level"
    return f"{text}, and {levels} off near {length_text(asymptote.value, unit)}."


def _strength(amplitude: Estimate) -> str:
    if amplitude.low > 1:
        return "the curve falls"
    return "it slows" if amplitude.high < 1 else "it slows, and may stop,"


def _seasons(result: FormGrowth) -> str:
    estimates, p = result.pooled.fit.estimates, result.pooled.p_value
    if p >= SIGNIFICANCE:
        return f"The data show no clear seasons in growth ({p_text(p)})."
    if not _known(phase := estimates["ts"]) or phase.fixed:
        return "" if math.isnan(p) else f"Growth changes with the seasons ({p_text(p)})."
    choices = result.request.dataset.choices
    if choices.adds_fraction and not choices.birthday:
        when = f"around {_MONTHS[int(12 * phase.value) % 12]}"
    else:
        months = round(12 * phase.value) % 12
        when = f"about {months} month{'s' * (months > 1)} after" if months else "around"
        when += " each birthday"
    if math.isnan(p):
        return f"If it is seasonal, growth is fastest {when}."
    return f"Growth is fastest {when}, and {_strength(estimates['C'])} half a year later."


def _bend(result: FormGrowth) -> str:
    estimates, age_unit = result.pooled.fit.estimates, result.sampling.age_unit
    if (bend := estimates["T"]).fixed:
        return ""
    if not math.isfinite(bend.high - bend.low):
        return "The data show no clear age at which growth starts to slow."
    low, high = (f"{float(f'{age:.2g}'):g}" for age in (bend.low, bend.high))
    when = f"at about age {low}" if low == high else f"between the ages of {low} and {high}"
    return f"Their growth starts to slow {when}{f' {age_unit}' * (age_unit != 'years')}."


def _changing_cv(result: FormGrowth) -> str:
    young, old = (f"{result.pooled.fit.parameters[key].value:.0%}" for key in ("CV1", "CV2"))
    if young == old:
        return f"Fish of one age typically differ from their mean length by {young}."
    return (
        f"Fish of one age typically differ from their mean length by {young} when young and "
        f"{old} when old."
    )


def _individuals(result: FormGrowth) -> str:
    curve = result.pooled
    if curve.p_value >= SIGNIFICANCE:
        return f"Single fish do not clearly differ in their curves ({p_text(curve.p_value)})."
    low, high = curve.fish_low[-1], curve.fish_high[-1]
    lead = "" if math.isnan(curve.p_value) else "Some fish stay consistently longer than others. "
    return (
        f"{lead}At the oldest age about 19 in 20 measure between {length_text(max(low, 0), None)} "
        f"and {length_text(high, result.unit)}."
    )


def _yearly_growth(result: TagGrowth) -> str:
    curve, unit = result.pooled, result.unit
    at = np.searchsorted(curve.x, result.reference_lengths)
    small, large = (length_text(length, unit) for length in result.reference_lengths)
    if not curve.low[at[0]] > 0 and not curve.low[at[1]] > 0:
        return "These returns show no clear growth between release and recapture."
    first, second = (
        f"by about {length_text(float(f'{curve.mean[i]:.2g}'), unit)}"
        if curve.low[i] > 0
        else "by no clear amount"
        for i in at
    )
    text = f"In a year a fish that measures {small} grows {first}, and one of {large} {second}."
    asymptote = curve.fit.estimates["L_inf"]
    if asymptote.fixed:
        return text
    if not _known(asymptote):
        return f"{text} The returns cannot tell at what length growth stops."
    return f"{text} Growth would stop near {length_text(asymptote.value, unit)}."


def _tag_seasons(result: TagGrowth) -> str:
    p, phase = result.pooled.p_value, result.pooled.fit.parameters.get("w")
    if phase is None or math.isnan(p):
        return ""
    if p >= SIGNIFICANCE:
        return f"The returns show no clear seasons in growth ({p_text(p)})."
    if not _known(phase) or phase.fixed:
        return f"Growth changes with the seasons ({p_text(p)})."
    if result.dated:
        return f"Growth is fastest around {_MONTHS[int(12 * phase.value) % 12]}."
    return f"Growth is fastest about {12 * phase.value:.0f} months into the year."


def _terms(result: FormGrowth) -> str:
    fit, sampling = result.pooled.fit, result.sampling
    units = {"1/age": f" {per(sampling.age_unit)}", "age": f" {sampling.age_unit}"}
    quoted = []
    for key, each in fit.estimates.items():
        if each.fixed:
            quoted.append(f"{each.term.symbol} fixed at {each.value:g}")
        elif _known(each) and key in ("L_inf", "L1", "L2"):
            quoted.append(f"{each.term.symbol} = {length_text(each.value, result.unit)}")
        elif _known(each) and key in ("K", "C", "T", "g"):
            value = rate_text(each.value, each.error) if each.value < 100 else f"{each.value:.0f}"
            quoted.append(f"{each.term.symbol} = {value}{units.get(each.term.unit, '')}")
    own_rate = "sd_K" in fit.parameters
    text = f"{curve_name('individual-K' if own_rate else fit.model)}, fitted to {sampling.counted}"
    text = text[0].upper() + text[1:]
    return text + (f": {', '.join(quoted)}." if quoted and fit.converged else ".")
