"""A further curve, or a fit to tag returns, in everyday words and then in the field's terms."""

import math

import numpy as np

from growthdash.analyses.growth import _comparison
from growthdash.analyses.growth._age_units import per
from growthdash.analyses.growth._fitted import FittedForm, FormGrowth
from growthdash.analyses.growth._individuals import FittedFish
from growthdash.analyses.growth._rival_report import clearly_better, curve_name, verdict
from growthdash.analyses.growth._tags import TagGrowth
from growthdash.analyses.growth._words import (
    SIGNIFICANCE,
    course_text,
    length_text,
    p_text,
    rate_text,
    with_convergence,
)
from growthdash.core.growth._forms.estimates import Estimate, FormFit
from growthdash.core.growth._forms.rivals import Rival

_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)


def describe_form(result: FormGrowth) -> str:
    """An estimate that the data do not support is not quoted."""
    fit, column, drawn = result.pooled.fit, result.request.compare, _drawn(result)
    name = curve_name("individual-K" if "sd_K" in fit.parameters else fit.model)
    name = name[0].upper() + name[1:]
    if groups := groups_of(result):
        differs, test = _comparison.difference(result.tests, column)
        found = [_each_group(result, groups), differs]
        terms = [f"{name}, fitted to each group.", _comparison.parameters_by_group(groups), test]
        if more := _further(result):
            terms.append(f"All fish together: {more[0].lower()}{more[1:]}")
    else:
        course = _yearly_growth(result) if isinstance(result, TagGrowth) else _levelling(result)
        found, quoted = [course, _further(result)], _quoted(fit, result)
        terms = [f"{name}, fitted to {result.sampling.counted}{': ' * bool(quoted)}{quoted}."]
    if _is_ranked(fit):
        terms.append(verdict(drawn, better_form(result)))
    text = "\n".join(" ".join(filter(None, line)) for line in (found, terms))
    return with_convergence(text, all(curve.fit.converged for curve in drawn))


def better_form(result: FormGrowth) -> Rival | None:
    """A model that fits all fish, or the groups between them, clearly better."""
    fit = result.pooled.fit
    return clearly_better(_drawn(result), fit.inflation) if _is_ranked(fit) else None


def groups_of(result: FormGrowth) -> dict[str, _comparison.Group]:
    """What the headline and the table of groups say of each."""
    return {
        name: _comparison.Group(own.counted, own.x, own.mean, own.scatter, _quoted(own.fit, result))
        for name, own in result.groups.items()
    }


def _drawn(result: FormGrowth) -> list[FittedForm]:
    return [*result.groups.values()] or [result.pooled]


def _is_ranked(fit: FormFit) -> bool:
    """Fish that share K are not ranked against those with their own, which take longer."""
    return "sd_L_inf" not in fit.parameters or "sd_K" in fit.parameters


def _each_group(result: FormGrowth, groups: dict[str, _comparison.Group]) -> str:
    column, unit = result.request.compare, result.unit
    if isinstance(result, TagGrowth):
        return _comparison.in_one_year(groups, column, unit, result.reference_lengths[0])
    return _comparison.at_one_age(groups, column, unit, result.sampling.age_unit)


def _further(result: FormGrowth) -> str:
    """What the model adds to a plain curve, for all fish."""
    if isinstance(result, TagGrowth):
        return _tag_seasons(result)
    if isinstance(result.pooled, FittedFish):
        return _individuals(result)
    if result.request.error == "cv":
        return _changing_cv(result)
    more = {"seasonal": _seasons, "biphasic": _bend}.get(result.request.model)
    return more(result) if more else ""


def _known(estimate: Estimate | None) -> bool:
    return estimate is not None and not estimate.weak and math.isfinite(estimate.value)


def _levelling(result: FormGrowth) -> str:
    curve, asymptote = result.pooled, None
    if (estimate := curve.fit.estimates.get("L_inf")) and not estimate.fixed:
        asymptote = estimate.value if _known(estimate) else math.nan
    return course_text(curve.x, curve.mean, asymptote, result.unit, result.sampling.age_unit)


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


def _quoted(fit: FormFit, result: FormGrowth) -> str:
    sampling = result.sampling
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
    return ", ".join(quoted) * fit.converged
