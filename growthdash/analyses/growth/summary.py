"""A fit in a sentence or two."""

import math

import numpy as np

from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.analyses.growth.curves import CurveGrowth
from growthdash.analyses.growth.fit import Growth
from growthdash.core.growth.curves.models import CURVES

_SIGNIFICANCE = 0.05
_CLEARLY_BETTER_AICC = 2


def describe_growth(result: Growth) -> str:
    """What the fit shows. An estimate that the data do not support is not quoted."""
    return _cohorts(result) if isinstance(result, CohortGrowth) else _curve(result)


def _curve(result: CurveGrowth) -> str:
    fit = result.pooled.fit
    curve, values = CURVES[fit.model], fit.parameters
    text = f"The {curve.title} curve of {fit.fish:,.0f} fish "
    if not curve.asymptotic:
        first, last = (_length(values[key], result.unit) for key in ("L1", "L2"))
        youngest, oldest = fit.age_range
        text += f"runs from {first} at age {youngest:g} to {last} at age {oldest:g}."
    elif "L_inf" in fit.unidentified or not math.isfinite(values["L_inf"]):
        text += "has no asymptotic length that these data can identify."
    else:
        text += f"levels off at a length of {_length(values['L_inf'], result.unit)}"
        text += "." if "K" in fit.unidentified else f", with K = {values['K']:.3g} per year."
    if result.tests:
        p = result.tests[0].p_value
        verdict = "differs" if p < _SIGNIFICANCE else "does not clearly differ"
        text += f" Growth {verdict} by {result.request.compare} ({_p(p)})."
    elif result.ranking.rows and math.isfinite(fit.aicc):
        best = result.ranking.rows[0].fit
        if (gap := fit.aicc - best.aicc) > _CLEARLY_BETTER_AICC:
            rival = f"{CURVES[best.model].title} with {best.error} error"
            text += f" A better fit is {rival} (AICc {gap:,.1f} lower)."
        else:
            text += " No other curve fits clearly better."
    return _with_convergence(text, fit.converged)


def _cohorts(result: CohortGrowth) -> str:
    fit, p = result.fit, result.comparison.p_value
    asymptotes = fit.asymptotes
    firm = np.where(asymptotes.weak, np.nan, asymptotes.mean)
    text = f"In {fit.fish:,.0f} fish the asymptotic length "
    if np.isnan(firm).all():
        text += "cannot be pinned down"
    else:
        ends = []
        for index in dict.fromkeys((np.nanargmin(firm), np.nanargmax(firm))):
            group, year = np.unravel_index(index, firm.shape)
            where = [str(asymptotes.years[year])] if fit.yearly else []
            where += [asymptotes.groups[group]] if len(asymptotes.groups) > 1 else []
            label = f" ({', '.join(where)})" if where else ""
            ends.append(_length(firm[group, year], result.unit) + label)
        text += f"is {ends[0]}" if len(ends) == 1 else f"ranges from {ends[0]} to {ends[1]}"
        if fit.yearly and np.isnan(firm).any():
            text += " where it is well determined"
    if math.isfinite(rate := fit.growth_rate.value):
        text += f", with a growth rate of {rate:.3g} per year"
    if math.isnan(p):
        text += ". These data cannot test whether it changes between years."
    elif p < _SIGNIFICANCE:
        text += f". A yearly asymptote fits better than a constant one ({_p(p)})."
    else:
        text += f". A yearly asymptote fits no better than a constant one ({_p(p)})."
    return _with_convergence(text, fit.converged)


def _with_convergence(text: str, converged: bool) -> str:
    return text if converged else f"The fit did not converge, so this is provisional. {text}"


def _length(value: float, unit: str | None) -> str:
    digits = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return f"{digits} {unit}" if unit else digits


def _p(value: float) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {value:.2g}"
