"""A fit of a classic curve in words, tables and JSON."""

import dataclasses
import math
from typing import Any

import numpy as np
import pandas as pd

from growthdash.analyses._thesis import THESIS
from growthdash.analyses.growth import _comparison
from growthdash.analyses.growth._age_units import age_heading, age_text, per
from growthdash.analyses.growth._estimate_report import (
    PARAMETER_COLUMNS,
    by_group,
    estimate_row,
    estimate_values,
    tabulated,
)
from growthdash.analyses.growth._kind import Kind, Method
from growthdash.analyses.growth._rival_report import (
    average_table,
    average_values,
    clearly_better,
    ranking_table,
    ranking_values,
    rival_notes,
    verdict,
)
from growthdash.analyses.growth._words import (
    ERROR_EQUATIONS,
    INDEPENDENT,
    LIKELIHOOD_KEYS,
    SAMPLING,
    TEST,
    UNCERTAIN,
    course_text,
    length_text,
    rate_text,
    unit_label,
    with_convergence,
)
from growthdash.analyses.growth.curves import CurveGrowth, FittedCurve, curve_growth
from growthdash.analyses.growth.request import MODELS, GrowthRequest
from growthdash.core.growth._forms.rivals import Rival
from growthdash.core.growth.curves.models import CURVES


def better_curve(result: CurveGrowth) -> Rival | None:
    """A curve that fits all fish, or the groups between them, clearly better."""
    fit = result.pooled.fit
    return clearly_better(_drawn(result), fit.design_effect * fit.haul_effect)


def _drawn(result: CurveGrowth) -> list[FittedCurve]:
    return [*result.groups.values()] or [result.pooled]


def _describe(result: CurveGrowth) -> str:
    request, unit, age_unit = result.request, result.unit, result.sampling.age_unit
    if groups := _groups(result):
        differs, test = _comparison.difference(result.tests, request.compare)
        found = [_comparison.at_one_age(groups, request.compare, unit, age_unit), differs]
        title = f"The {CURVES[request.model].title} curve of each group."
        terms = [title, _comparison.parameters_by_group(groups), test]
    else:
        fit, ages = result.pooled.fit, result.pooled.ages
        asymptote = math.nan if "L_inf" in fit.unidentified else fit.parameters.get("L_inf")
        found = [course_text(ages, fit.predict(ages), asymptote, unit, age_unit)]
        terms = [_pooled_terms(result)]
    terms.append(verdict(_drawn(result), better_curve(result)))
    text = "\n".join(" ".join(filter(None, line)) for line in (found, terms))
    return with_convergence(text, all(curve.fit.converged for curve in _drawn(result)))


def _groups(result: CurveGrowth) -> dict[str, _comparison.Group]:
    return {
        name: _comparison.Group(
            own.counted, own.ages, own.fit.predict(own.ages), own.scatter, _group_terms(own, result)
        )
        for name, own in result.groups.items()
    }


def _group_terms(curve: FittedCurve, result: CurveGrowth) -> str:
    fit, quoted = curve.fit, []
    for key, parameter in CURVES[fit.model].parameters.items():
        value = fit.parameters[key]
        if key not in ("L_inf", "L1", "L2", "K"):
            continue
        if key in fit.unidentified or not math.isfinite(value):
            quoted.append(f"{parameter.symbol} {UNCERTAIN}")
        elif key == "K":
            rate = rate_text(value, fit.standard_errors[key])
            quoted.append(f"{parameter.symbol} = {rate} {per(result.sampling.age_unit)}")
        else:
            quoted.append(f"{parameter.symbol} = {length_text(value, result.unit)}")
    return ", ".join(quoted)


def _pooled_terms(result: CurveGrowth) -> str:
    fit = result.pooled.fit
    curve, values = CURVES[fit.model], fit.parameters
    age_unit = result.sampling.age_unit
    text = f"The {curve.title} curve of {result.sampling.counted} "
    if not curve.asymptotic:
        first, last = (length_text(values[key], result.unit) for key in ("L1", "L2"))
        youngest, oldest = (age_text(age, age_unit) for age in fit.age_range)
        text += f"runs from {first} at age {youngest} to {last} at age {oldest}."
    elif "L_inf" in fit.unidentified or not math.isfinite(values["L_inf"]):
        text += "has no asymptotic length that these data can identify."
    else:
        text += f"levels off at a length of {length_text(values['L_inf'], result.unit)}"
        rate = rate_text(values["K"], fit.standard_errors["K"])
        text += "." if "K" in fit.unidentified else f", with K = {rate} {per(age_unit)}."
    return text


def _parameters(result: CurveGrowth) -> pd.DataFrame:
    return by_group({name: _curve_parameters(c, result) for name, c in _curves(result)})


def _predictions(result: CurveGrowth) -> pd.DataFrame:
    return by_group({name: _curve_predictions(c, result) for name, c in _curves(result)})


def _curves(result: CurveGrowth) -> list[tuple[str, FittedCurve]]:
    return [("(all fish)", result.pooled), *result.groups.items()]


def _curve_parameters(curve: FittedCurve, result: CurveGrowth) -> pd.DataFrame:
    fit, sampling = curve.fit, result.sampling
    ages = {"age": sampling.age_unit, "1/age": per(sampling.age_unit)}
    units = {"length": unit_label(result.unit), **ages, "": ""}
    rows: list[tuple[object, ...]] = []
    for key, parameter in CURVES[fit.model].parameters.items():
        ends = curve.intervals.parameters[key] if curve.intervals else (np.nan, np.nan)
        estimate = (fit.parameters[key], fit.standard_errors[key], *ends)
        note = UNCERTAIN if key in fit.unidentified else ""
        rows.append((parameter.symbol, parameter.meaning, units[parameter.unit], *estimate, note))
    scale = units["length"] if fit.error == "additive" else "log length"
    meaning = f"Standard deviation {'of the means ' * sampling.means_only}around the curve"
    rows.append(("σ", meaning, scale, fit.sigma, *[np.nan] * 3, ""))
    table = pd.DataFrame(rows, columns=PARAMETER_COLUMNS)
    if fit.independent_errors:
        table.insert(table.shape[1] - 1, _alone(result), [*fit.independent_errors.values(), np.nan])
    return table


def _alone(result: CurveGrowth) -> str:
    """The heading for errors that ignore the hauls, or that a fish has several lengths."""
    return INDEPENDENT if result.sampling.haul_column else INDEPENDENT.replace("fish", "lengths")


def _curve_predictions(curve: FittedCurve, result: CurveGrowth) -> pd.DataFrame:
    unit, age = unit_label(result.unit), age_heading(result.sampling.age_unit)
    columns = {age: curve.ages, f"Predicted length ({unit})": curve.fit.predict(curve.ages)}
    if curve.intervals:
        columns |= {"95% low": curve.intervals.lower, "95% high": curve.intervals.upper}
    return pd.DataFrame(columns)[tabulated(curve.ages)]


def _comparisons(result: CurveGrowth) -> dict[str, pd.DataFrame]:
    tests = pd.DataFrame(
        [(t.hypothesis, t.statistic, t.degrees_of_freedom, t.p_value) for t in result.tests],
        columns=["Hypothesis", *TEST],
    )
    if any(test.independent_p_value is not None for test in result.tests):
        heading = _alone(result).replace("S.e.", "p")
        tests[heading] = [test.independent_p_value for test in result.tests]
    rivals = {name: curve.rivals for name, curve in _curves(result)}
    births = {
        name: pd.DataFrame(
            [estimate_row(curve.birth, result.unit, result.sampling.age_unit)],
            columns=PARAMETER_COLUMNS,
        )
        for name, curve in _curves(result)
    }
    tables = {
        "Groups": _comparison.group_table(_groups(result)),
        "Length at birth": by_group(births),
        "Likelihood-ratio tests of the groups": tests,
        "Curves ranked by AICc": ranking_table(result.pooled.rivals),
        "Model-averaged length at age": average_table(
            rivals, result.unit, result.sampling.age_unit
        ),
    }
    return {title: table for title, table in tables.items() if not table.empty}


def _notes(result: CurveGrowth) -> list[str]:
    notes = rival_notes(result.pooled.rivals)
    if hauls := result.pooled.fit.hauls:
        column = result.sampling.haul_column
        units = f"hauls (“{column}”)" if column else "fish"
        notes.insert(0, f"Errors, intervals and tests rest on how the {hauls:,} {units} differ.")
    if result.residual_map:
        notes.append(
            "The errors hold for the years that were sampled. They do not include how much growth "
            "differs between years, which the cohort model shows."
        )
    return notes


def _values(result: CurveGrowth) -> dict[str, Any]:
    values = {"error": result.request.error} | _one_curve(result.pooled)
    values["ranking"] = ranking_values(result.pooled.rivals)
    if result.groups:
        values["groups"] = {name: _one_curve(curve) for name, curve in result.groups.items()}
        values["tests"] = [dataclasses.asdict(test) for test in result.tests]
    return values


def _one_curve(curve: FittedCurve) -> dict[str, Any]:
    keys = (*LIKELIHOOD_KEYS, "aicc", "parameters", "standard_errors", "sigma", "unidentified")
    values = {key: getattr(curve.fit, key) for key in (*keys, "hauls")}
    values |= estimate_values({"L0": curve.birth}, "derived")
    values["averaged"] = average_values(curve.rivals)
    if errors := curve.fit.independent_errors:
        values["independent"] = {"standard_errors": errors}
    return values | ({"intervals": curve.intervals.parameters} if curve.intervals else {})


def _equations(request: GrowthRequest) -> str:
    curve = CURVES[request.model]
    symbols = "\n".join(f"- **{p.symbol}**: {p.meaning}" for p in curve.parameters.values())
    return f"$${curve.equation}$$\n\n{symbols}\n\n{ERROR_EQUATIONS[request.error]}"


def _method(request: GrowthRequest) -> Method:
    scale = "length" if request.error == "additive" else "log length"
    text = (
        f"The {MODELS[request.model]} curve is fitted by least squares on {scale}. Standard errors "
        "are those of non-linear least squares, or sandwich estimates if the fish have sampling "
        "weights or hauls. All curves and both kinds of scatter are ranked by AICc."
    )
    sources = [f"{THESIS} Chapter 2, on what one curve for all years leaves out."]
    if request.bootstrap:
        text += " Intervals are percentiles of seeded bootstrap refits."
    if request.compare:
        text += " Groups are compared by likelihood-ratio tests, with p from the F distribution."
        sources.append("Kimura (1980), for the tests between groups.")
    caveats = (
        "One curve pools all years and year classes, so it hides changes in growth.",
        "Without old fish the asymptote is an extrapolation. K is not comparable between curves.",
        *SAMPLING,
    )
    return Method(text, caveats, sources)


KIND = Kind(
    takes=lambda request: request.model in CURVES,
    fit=curve_growth,
    describe=_describe,
    parameters=_parameters,
    predictions=_predictions,
    comparisons=_comparisons,
    notes=_notes,
    values=_values,
    equations=_equations,
    method=_method,
)
